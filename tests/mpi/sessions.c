/* Sorts on a communicator from MPI Sessions, with no MPI_Init, in one session after another. */
#include <stdio.h>
#include <stdlib.h>
#include <vqsort_mpi.h>

#if MPI_VERSION >= 4 || defined(MPI_SESSION_NULL)

static bool sorts_in_a_session(void) {
    MPI_Session session;
    MPI_Group all;
    MPI_Comm comm;
    int rank, ranks;
    MPI_Session_init(MPI_INFO_NULL, MPI_ERRORS_ARE_FATAL, &session);
    MPI_Group_from_session_pset(session, "mpi://WORLD", &all);
    MPI_Comm_create_from_group(all, "vqsort.test", MPI_INFO_NULL, MPI_ERRORS_ARE_FATAL, &comm);
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &ranks);
    int32_t key = ranks - 1 - rank;
    const vqsort_array array = {&key, sizeof key};
#ifdef MPI_ABI_VERSION
    const int handle = MPI_Comm_toint(comm);
#else
    const int handle = MPI_Comm_c2f(comm);
#endif
    const vqsort_options descending = {.descending = true};
    const bool right =
        vqsort_mpi_sort(&key, 1, VQSORT_I32, MPI_COMM_WORLD, NULL) == VQSORT_INVALID_ARGUMENT &&
        vqsort_mpi_sort(&key, 1, VQSORT_I32, comm, NULL) == VQSORT_OK && key == rank &&
        vqsort_mpi_sort_into_f(&array, 1, &array, 1, 1, 0, VQSORT_I32, handle, &descending) ==
            VQSORT_OK &&
        key == ranks - 1 - rank;
    MPI_Comm_free(&comm);
    MPI_Group_free(&all);
    MPI_Session_finalize(&session);
    return right;
}

int main(void) {
#if defined(MPICH_NUMVERSION) && MPICH_NUMVERSION < 40200000
    enum { SESSIONS = 1 }; /* it cannot start again */
#else
    enum { SESSIONS = 2 };
#endif
    for (int i = 0; i < SESSIONS; i++) {
        if (!sorts_in_a_session())
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}

#else

int main(void) {
    puts("This MPI has no sessions.");
    return EXIT_SUCCESS;
}

#endif
