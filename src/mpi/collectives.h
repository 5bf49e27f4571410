/* Collective operations that take O(log ranks) steps under any MPI. MPI's own may be rings or
 * chains through all ranks, depending on the library and the length of the message. */
#ifndef VQSORT_MPI_COLLECTIVES_H
#define VQSORT_MPI_COLLECTIVES_H

#include "vqsort_mpi.h"

typedef struct {
    MPI_Comm comm; /* private */
    size_t rank, size;
} rank_group;

rank_group vqsort_mpi_group_of(MPI_Comm comm);

/* Ends a communicator so that it leaves no processes connected. It may wait for the other ranks. */
void vqsort_mpi_dissolve(MPI_Comm comm);

enum { TABLE_TAG, ELEMENTS_TAG };

enum { MAX_VOTES = 64 };

/* Each of at most MAX_VOTES words becomes its maximum over the ranks. */
void vqsort_mpi_maximum(const rank_group *ranks, uint64_t *votes, size_t count);

static inline uint64_t largest_of_all(const rank_group *ranks, uint64_t value) {
    vqsort_mpi_maximum(ranks, &value, 1);
    return value;
}

typedef struct {
    uint64_t *words;
    uint64_t *spare; /* as many again, which are overwritten */
    size_t items, width;
} word_table;

/* Each word becomes its sum over the ranks. */
void vqsort_mpi_sum(const rank_group *ranks, word_table t);

/* Each item becomes that of the rank whose item has the least first word. */
void vqsort_mpi_minimum(const rank_group *ranks, word_table t);

/* Word j of rank i changes places with word i of rank j. Both arrays have a word for each rank. */
void vqsort_mpi_transpose(const rank_group *ranks, uint64_t *words, uint64_t *spare);

#endif
