/* The search for exact splitters. */
#ifndef VQSORT_PAR_MPI_SEARCH_H
#define VQSORT_PAR_MPI_SEARCH_H

#include "mpi/state.h"

/* Collective. Sets each boundary's cut, looking only inside its window. The array has one key for
 * every `scale` elements. Ties go by rank, so elements that are in order stay in order. */
void vqsort_mpi_find_cuts(rank_state *self, const keyed_array *array, size_t scale);

#endif
