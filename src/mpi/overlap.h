/* Finds arguments that share memory. */
#ifndef VQSORT_MPI_OVERLAP_H
#define VQSORT_MPI_OVERLAP_H

#include "mpi/state.h"

/* An array may overlap its own result, and the two lists each other. Any other overlap among them
 * and `stats`, which may be NULL, is an invalid argument. Many arrays take memory to compare. */
vqsort_status vqsort_mpi_check_overlaps(rank_state *self, const vqsort_mpi_stats *stats);

#endif
