/* Sorting only those parts of the local array in which the cuts will fall. */
#ifndef VQSORT_PAR_MPI_WINDOWS_H
#define VQSORT_PAR_MPI_WINDOWS_H

#include "mpi/state.h"

/* The room that the sample needs in the buffer, in keys. */
size_t vqsort_mpi_sample_size(const rank_state *self);

/* Collective. Gives each boundary a window that holds the keys which a full sort would put there,
 * and very likely the cut. Returns false, on all ranks, if they should sort instead. */
bool vqsort_mpi_prepare_windows(rank_state *self);

/* Collective. Whether the cuts that were found in those windows are exact. */
bool vqsort_mpi_windows_held(const rank_state *self);

#endif
