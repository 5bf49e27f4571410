/* Sorting only those parts of the local array in which the cuts will fall. */
#ifndef VQSORT_PAR_MPI_WINDOWS_H
#define VQSORT_PAR_MPI_WINDOWS_H

#include "mpi/state.h"

/* The room that the sample needs in the buffer, in keys. */
size_t vqsort_mpi_sample_size(const rank_state *self);

/* Collective; overwrites the targets. Gives each boundary a window that holds the keys which a full
 * sort would put there, and very likely the cut. Returns false if this rank should sort instead. */
bool vqsort_mpi_prepare_windows(rank_state *self);

#endif
