/* Sending each element straight to its rank, and sorting it there. */
#ifndef VQSORT_PAR_MPI_EXCHANGE_H
#define VQSORT_PAR_MPI_EXCHANGE_H

#include "mpi/state.h"

/* The room that the exchange needs in the buffer, in elements of the largest array. */
size_t vqsort_mpi_exchange_size(const rank_state *self);

/* Collective. The elements between cuts b and b + 1 end up sorted in `to` of rank b. */
void vqsort_mpi_exchange(rank_state *self);

#endif
