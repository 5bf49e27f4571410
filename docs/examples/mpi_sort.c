/* Sorts a million doubles a rank, and prints the range that each rank ends with.
 *
 *   mpicc mpi_sort.c $(pkg-config --cflags --libs vqsort-mpi) -o mpi_sort
 *   mpirun -n 2 --bind-to none ./mpi_sort */
#include <stdio.h>
#include <stdlib.h>
#include <vqsort_mpi.h>

int main(int argc, char **argv) {
    int support, rank;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &support);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);

    enum { N = 1000000 };
    static double keys[N];
    srand((unsigned)rank + 1);
    for (size_t i = 0; i < N; i++)
        keys[i] = rand() / (double)RAND_MAX;

    const vqsort_status status = vqsort_mpi_sort(keys, N, VQSORT_F64, MPI_COMM_WORLD, NULL);
    if (status == VQSORT_OK)
        printf("rank %d: %.2f to %.2f\n", rank, keys[0], keys[N - 1]);
    else
        fprintf(stderr, "rank %d: %s\n", rank, vqsort_status_string(status));

    MPI_Finalize();
    return status != VQSORT_OK;
}
