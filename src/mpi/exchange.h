/* Sending each element straight to its rank. */
#ifndef VQSORT_PAR_MPI_EXCHANGE_H
#define VQSORT_PAR_MPI_EXCHANGE_H

#include "mpi/state.h"

/* The room that the exchange needs in the buffer, in elements. At most n. */
size_t vqsort_mpi_exchange_size(const rank_state *self);

/* Collective. Sends the elements between cuts b and b + 1 to rank b. Those of an indirect sort end
 * up in the order of the ranks that they came from. */
void vqsort_mpi_exchange(rank_state *self);

#endif
