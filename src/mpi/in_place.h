/* The exchange of a rank that needs no copy of its array. */
#ifndef VQSORT_MPI_IN_PLACE_H
#define VQSORT_MPI_IN_PLACE_H

#include "mpi/state.h"

/* Whether this rank's sort is direct, and its result takes the place of its array. */
static inline bool is_in_place(const rank_state *self) {
    return !is_indirect(self) && self->array.n == self->result.n &&
           self->array.base == self->result.base;
}

/* The room that it needs in the buffer, in elements. At most n. */
size_t vqsort_mpi_in_place_size(const rank_state *self);

/* The fewest steps with which that room is enough, once the peers are known. */
size_t vqsort_mpi_in_place_steps(const rank_state *self);

/* Collective. Leaves the elements in any order. */
void vqsort_mpi_exchange_in_place(rank_state *self, size_t steps);

#endif
