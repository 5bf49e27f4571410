/* What one rank knows during a sort. */
#ifndef VQSORT_PAR_MPI_STATE_H
#define VQSORT_PAR_MPI_STATE_H

#include "mpi/array.h"
#include "vqsort_mpi.h"

/* Boundary b lies between the ranks b - 1 and b. The first and the last are the array's ends. */
typedef struct {
    uint64_t target; /* how many elements of all ranks belong before it */
    /* The window: a sorted range of the local array that holds the cut. */
    size_t begin, end;
    uint64_t total_begin, total_end; /* their sums over the ranks */
    size_t first_begin, first_end;   /* the window before the search narrowed it */
    bool tied;                       /* the keys in all ranks' windows are equal */
    size_t cut;                      /* the result: how many local elements belong before it */
} boundary;

/* A rank's bid to supply a boundary's next pivot. The lowest ticket wins. */
typedef struct {
    uint64_t ticket;
    ordinal key;
} proposal;

/* n elements on their way between the array and a part of the buffer. */
typedef struct {
    size_t in_array, in_box, n;
} piece;

/* Traffic with one other rank, in elements. */
typedef struct {
    size_t outgoing, incoming;
    size_t landing; /* where in the buffer the arrivals of this step go */
    size_t filled;  /* places of outgoing elements that arrivals have taken */
    piece moving;
} peer;

typedef struct {
    keyed_array array;
    vqsort_options options;
    MPI_Comm comm; /* private */
    size_t rank, ranks;
    uint64_t random;
    bool sorted; /* the whole local array */
    vqsort_mpi_stats stats;
    double phase_start;

    /* All memory is allocated before any element moves. */
    boundary *boundaries; /* ranks + 1 */
    proposal *proposals;  /* ranks + 1 */
    uint64_t *counts;     /* 2 (ranks + 1), for collective calls */
    peer *peers;          /* ranks */
    char *buffer;
    size_t *indices; /* n, if the sort is indirect */
} rank_state;

/* Whether records are sorted by way of indices, which also keeps ties in order. The buffer then
 * has room for all of them. */
static inline bool is_indirect(const rank_state *self) {
    enum { MAX_DIRECT_BYTES = 16 }; /* vqsort_records cannot fail up to here */
    const keyed_array *array = &self->array;
    return array->stride > MAX_DIRECT_BYTES ||
           (self->options.stable && (array->stride > array->key_size || array->folded_mantissa));
}

static inline void reduce_counts(const rank_state *self, uint64_t *counts, size_t n, MPI_Op op) {
    MPI_Allreduce(MPI_IN_PLACE, counts, (int)n, MPI_UINT64_T, op, self->comm);
}

static inline uint64_t largest_of_all(const rank_state *self, uint64_t value) {
    reduce_counts(self, &value, 1, MPI_MAX);
    return value;
}

/* Charges the time since the last call to a phase. */
static inline void end_phase(rank_state *self, vqsort_mpi_phase phase) {
    const double now = MPI_Wtime();
    self->stats.phase_seconds[phase] += now - self->phase_start;
    self->phase_start = now;
}

#endif
