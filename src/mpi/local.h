/* Sorting a rank's whole array. */
#ifndef VQSORT_PAR_MPI_LOCAL_H
#define VQSORT_PAR_MPI_LOCAL_H

#include "mpi/state.h"

/* Does nothing if it is sorted. Can fail only if it is indirect and size_t has under 64 bits. */
vqsort_status vqsort_mpi_sort_locally(rank_state *self);

#endif
