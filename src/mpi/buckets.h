/* The local work before the search, for an indirect sort. */
#ifndef VQSORT_MPI_BUCKETS_H
#define VQSORT_MPI_BUCKETS_H

#include "mpi/state.h"

/* Buckets need to be even only within a factor of three or so. */
enum { BUCKET_SAMPLES = 4 * SCATTER_BUCKETS };

/* Collective. Gives each boundary a window that holds the elements which a stable sort would put
 * there, and the cut. Needs BUCKET_SAMPLES words. */
void vqsort_mpi_prepare_buckets(rank_state *self);

#endif
