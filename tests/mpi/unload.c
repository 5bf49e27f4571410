/* unload LIBRARY: frees a communicator after a dlclose of the library that has sorted on it. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <vqsort_mpi.h>

int main(int argc, char **argv) {
    MPI_Comm comm;
    MPI_Init(&argc, &argv);
    MPI_Comm_dup(MPI_COMM_WORLD, &comm);
    void *library = dlopen(argv[1], RTLD_NOW);
    void *symbol = library ? dlsym(library, "vqsort_mpi_sort") : NULL;
    if (!symbol)
        return EXIT_FAILURE;
    vqsort_status (*sort)(void *, size_t, vqsort_type, MPI_Comm, const vqsort_options *);
    memcpy((void *)&sort, (void *)&symbol, sizeof sort);
    int32_t keys[] = {2, 1};
    const vqsort_status status = sort(keys, 2, VQSORT_I32, comm, NULL);
    dlclose(library);
    MPI_Comm_free(&comm);
    MPI_Finalize();
    return status != VQSORT_OK || keys[0] != 1;
}
