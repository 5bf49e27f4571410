/* Parallel loops inside a rank, on libvqsort's teams. Their bodies make no MPI calls. */
#ifndef VQSORT_PAR_MPI_LOOP_H
#define VQSORT_PAR_MPI_LOOP_H

#include "mpi/state.h"

/* vqsort_parallel_for, with the rank's threads. */
void vqsort_mpi_loop(const rank_state *self, size_t n, size_t bytes, vqsort_loop_body body,
                     void *context);

/* memcpy, in such a loop. */
void vqsort_mpi_copy(const rank_state *self, void *to, const void *from, size_t bytes);

#endif
