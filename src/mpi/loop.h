/* Parallel loops inside a rank. Their bodies make no MPI calls. */
#ifndef VQSORT_PAR_MPI_LOOP_H
#define VQSORT_PAR_MPI_LOOP_H

#include "mpi/state.h"

typedef void (*loop_body)(const rank_state *self, size_t begin, size_t end);

/* Shares [0, n) among the rank's threads. An index costs as much as copying `bytes` bytes. */
void vqsort_mpi_loop(const rank_state *self, size_t n, size_t bytes, loop_body body);

/* Replaces the array by the buffer. */
void vqsort_mpi_copy_back(const rank_state *self);

#endif
