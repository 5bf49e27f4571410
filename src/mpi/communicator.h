/* The private duplicate of the caller's communicator. */
#ifndef VQSORT_PAR_MPI_COMMUNICATOR_H
#define VQSORT_PAR_MPI_COMMUNICATOR_H

#include "vqsort_mpi.h"

typedef struct {
    MPI_Comm comm;
    size_t cpu_share;
} channel;

/* Collective the first time. The duplicate lives until the caller frees `comm`. */
vqsort_status vqsort_mpi_open_channel(MPI_Comm comm, channel *out);

/* MPI_COMM_NULL if MPI is not running. */
MPI_Comm vqsort_mpi_from_fortran(int handle);

#endif
