/* Making one rank's error every rank's. All of these are collective. */
#ifndef VQSORT_MPI_AGREEMENT_H
#define VQSORT_MPI_AGREEMENT_H

#include "mpi/state.h"

/* A bad or differing argument on any rank outweighs a lack of memory. */
vqsort_status vqsort_mpi_agree_on_arguments(const rank_state *self, vqsort_status own);

/* Sets the boundaries' positions and the sums of n. Returns whether the ranks' to_n add up to the
 * same. */
bool vqsort_mpi_agree_on_counts(rank_state *self);

#endif
