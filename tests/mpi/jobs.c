/* Sorts with a spawned job, and then parts from it. Two processes stay connected by any
 * communicator of both that was not disconnected, so MPI's profiling interface counts those. */
#include <stdio.h>
#include <stdlib.h>
#include <vqsort_mpi.h>

static int connections;

int MPI_Comm_dup(MPI_Comm comm, MPI_Comm *copy) {
    connections++;
    return PMPI_Comm_dup(comm, copy);
}

int MPI_Comm_split_type(MPI_Comm comm, int type, int key, MPI_Info info, MPI_Comm *part) {
    connections++;
    return PMPI_Comm_split_type(comm, type, key, info, part);
}

/* Open MPI forgets a communicator that was freed, and 4.1 cannot disconnect one of two jobs. */
#ifdef OPEN_MPI
int MPI_Comm_free(MPI_Comm *comm) {
    connections--;
    return PMPI_Comm_free(comm);
}
#else
int MPI_Comm_disconnect(MPI_Comm *comm) {
    connections--;
    return PMPI_Comm_disconnect(comm);
}
#endif

static void require(bool holds, const char *what) {
    if (holds)
        return;
    fprintf(stderr, "wrong: %s\n", what);
    MPI_Abort(MPI_COMM_WORLD, 1);
}

static MPI_Comm merge_and_sort(MPI_Comm bridge, int rank) {
    MPI_Comm both;
    MPI_Intercomm_merge(bridge, rank, &both);
    for (int call = 0; call < 2; call++) {
        int32_t key = 1 - rank;
        require(vqsort_mpi_sort(&key, 1, VQSORT_I32, both, NULL) == VQSORT_OK && key == rank,
                "the sort");
    }
    require(vqsort_mpi_sort(NULL, (size_t)rank, VQSORT_I32, both, NULL) == VQSORT_INVALID_ARGUMENT,
            "a bad argument");
    return both;
}

int main(int argc, char **argv) {
    /* Open MPI shares no memory between jobs. */
    setenv("OMPI_MCA_btl", "self,tcp", 1);
    setenv("OMPI_MCA_btl_tcp_if_include", "lo", 1);
    MPI_Init(&argc, &argv);
    MPI_Comm bridge;
    MPI_Comm_get_parent(&bridge);
    const int rank = bridge != MPI_COMM_NULL;
    MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
    if (rank == 0 && MPI_Comm_spawn(argv[0], MPI_ARGV_NULL, 1, MPI_INFO_NULL, 0, MPI_COMM_WORLD,
                                    &bridge, MPI_ERRCODES_IGNORE) != MPI_SUCCESS) {
        puts("This MPI cannot spawn.");
        return MPI_Finalize();
    }

    MPI_Comm both = merge_and_sort(bridge, rank);
    require(connections == 0, "the sort has left a connection");

    /* This hangs if MPI_Comm_free waits for the other rank. */
    if (rank == 1)
        MPI_Recv(NULL, 0, MPI_INT, 0, 0, bridge, MPI_STATUS_IGNORE);
    PMPI_Comm_free(&both);
    if (rank == 0)
        MPI_Send(NULL, 0, MPI_INT, 0, 0, bridge);
    PMPI_Comm_disconnect(&bridge);
    return MPI_Finalize();
}
