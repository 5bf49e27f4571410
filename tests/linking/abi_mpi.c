/* As abi.c, for libvqsort_mpi. */
#include <vqsort_mpi.h>

#include "abi.h"

FIELD(vqsort_mpi_stats, size, 0, size_t);
FIELD(vqsort_mpi_stats, threads, 8, int);
FIELD(vqsort_mpi_stats, rounds, 12, int);
FIELD(vqsort_mpi_stats, local_sorts, 16, int);
FIELD(vqsort_mpi_stats, bytes_sent, 24, uint64_t);
FIELD(vqsort_mpi_stats, messages, 32, uint64_t);
FIELD(vqsort_mpi_stats, extra_bytes, 40, uint64_t);
FIELD(vqsort_mpi_stats, phase_seconds, 48, double[12]);

VALUE(VQSORT_MPI_PHASE_SETUP, 0);
VALUE(VQSORT_MPI_PHASE_PARTITION, 1);
VALUE(VQSORT_MPI_PHASE_SPLITTERS, 2);
VALUE(VQSORT_MPI_PHASE_EXCHANGE, 3);
VALUE(VQSORT_MPI_PHASE_SORT, 4);

FUNCTION(vqsort_mpi_sort,
         vqsort_status(void *, size_t, vqsort_type, MPI_Comm, const vqsort_options *));
FUNCTION(vqsort_mpi_sort_into,
         vqsort_status(const vqsort_array *, size_t, const vqsort_array *, size_t, size_t, size_t,
                       vqsort_type, MPI_Comm, const vqsort_options *));
FUNCTION(vqsort_mpi_sort_into_f,
         vqsort_status(const vqsort_array *, size_t, const vqsort_array *, size_t, size_t, size_t,
                       vqsort_type, int, const vqsort_options *));
FUNCTION(vqsort_mpi_profile_into,
         vqsort_status(const vqsort_array *, size_t, const vqsort_array *, size_t, size_t, size_t,
                       vqsort_type, MPI_Comm, const vqsort_options *, vqsort_mpi_stats *));
