/* Moving the elements of all arrays to their buckets, with ties in order. */
#ifndef VQSORT_MPI_SCATTER_H
#define VQSORT_MPI_SCATTER_H

#include "mpi/state.h"

enum {
    /* A byte names one, and the lines that are being filled fit L1. */
    LOG_BUCKETS = 8,
    BUCKETS = 1 << LOG_BUCKETS,
    /* So many indices have room for a byte each and for the buckets' cursors. */
    MIN_SCATTERED = 2 * BUCKETS,
};

typedef struct {
    uint64_t least[BUCKETS]; /* the splitters: the high word of each bucket's first ordinal */
    size_t starts[BUCKETS + 1];
} bucket_list;

/* Rearranges `from`, of at least MIN_SCATTERED elements, and sets the starts. Overwrites the buffer
 * and the indices. */
void vqsort_mpi_scatter(const rank_state *self, bucket_list *buckets);

#endif
