/* Drawing the pivots of one round of the search. */
#ifndef VQSORT_MPI_PIVOTS_H
#define VQSORT_MPI_PIVOTS_H

#include "mpi/state.h"

/* For each boundary. More would add more bytes to a round than they save rounds. */
enum { PIVOTS = 8 };

/* Whether the cut is still to be found. The same on every rank. */
static inline bool is_open(const boundary *at) {
    return !at->tied && at->total_begin < at->target && at->target < at->total_end;
}

/* Words: a ticket, and the key's ordinal. */
static inline size_t pivot_width(const rank_state *self) {
    return self->array.key_size > sizeof(uint64_t) ? 3 : 2;
}

static inline ordinal pivot_at(const rank_state *self, size_t b, size_t index) {
    const uint64_t *pivot = self->pivots + (b * PIVOTS + index) * pivot_width(self);
    return (ordinal){pivot[1], pivot_width(self) > 2 ? pivot[2] : 0};
}

/* Collective. Gives each open boundary its pivots, the same on all ranks and in no order. A key of
 * the array stands for `scale` elements. */
void vqsort_mpi_draw_pivots(rank_state *self, const keyed_array *array, size_t scale, size_t round);

#endif
