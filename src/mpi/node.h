/* Sharing a node's CPUs among its ranks. */
#ifndef VQSORT_PAR_MPI_NODE_H
#define VQSORT_PAR_MPI_NODE_H

#include "vqsort_mpi.h"

/* Collective. How many CPUs fall to this rank; at least 1. */
size_t vqsort_mpi_cpu_share(MPI_Comm comm);

/* The same for a rank that may use the CPUs whose `own` is 1, given how many ranks may use each. */
size_t vqsort_mpi_share_of(const uint64_t *own, const uint64_t *users, size_t cpus);

/* What threads = 0 means here and now, given that share. */
int vqsort_mpi_default_threads(size_t cpu_share);

#endif
