/* A caller of libvqsort_mpi, to be linked. tests/mpi runs the sorts. */
#include <vqsort_mpi.h>

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    const vqsort_status status = vqsort_mpi_sort(NULL, 0, VQSORT_I64, MPI_COMM_WORLD, NULL);
    MPI_Finalize();
    return status != VQSORT_OK;
}
