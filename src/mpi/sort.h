/* The distributed sort: partition, find exact splitters, exchange once, sort. */
#ifndef VQSORT_PAR_MPI_SORT_H
#define VQSORT_PAR_MPI_SORT_H

#include "mpi/state.h"

/* Collective. `self` has its options and statistics set, and its arrays unless the rank's `own`
 * status is VQSORT_INVALID_ARGUMENT; the rest is 0. */
vqsort_status vqsort_mpi_run(rank_state *self, MPI_Comm comm, vqsort_status own);

#endif
