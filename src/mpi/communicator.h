/* The private duplicate of the caller's communicator. */
#ifndef VQSORT_PAR_MPI_COMMUNICATOR_H
#define VQSORT_PAR_MPI_COMMUNICATOR_H

#include "vqsort_mpi.h"

typedef struct {
    MPI_Comm comm;
    size_t cpu_share;
    bool is_kept; /* until the caller frees its communicator */
} channel;

/* Both are collective, unless the channel is kept from an earlier call. */
vqsort_status vqsort_mpi_open_channel(MPI_Comm comm, channel *out);
void vqsort_mpi_close_channel(channel link);

/* MPI_COMM_NULL if MPI is not running. */
MPI_Comm vqsort_mpi_from_fortran(int handle);

#endif
