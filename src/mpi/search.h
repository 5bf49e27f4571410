/* The search for exact splitters. */
#ifndef VQSORT_PAR_MPI_SEARCH_H
#define VQSORT_PAR_MPI_SEARCH_H

#include "mpi/state.h"

/* Collective. Sets the targets so that each rank keeps its n. Returns the sum of those. */
uint64_t vqsort_mpi_set_targets(rank_state *self, size_t n);

/* Makes every window the whole of an array of n elements. */
void vqsort_mpi_open_windows(rank_state *self, size_t n);

/* Collective. Sets each boundary's cut, looking only inside its window.
 * Ties go by rank, so elements that are in order stay where they are. Returns whether this rank's
 * cuts are clear of the windows' edges; if all ranks' are, the cuts are exact. */
bool vqsort_mpi_find_cuts(rank_state *self, const keyed_array *array);

#endif
