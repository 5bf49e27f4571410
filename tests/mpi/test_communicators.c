#include "harness.h"

static const trial small = {VQSORT_I32, .n = 2000, .options = VQSORT_OPTIONS_INIT};

/* A receive that matches anything would take one of the sort's messages, were they not private. */
static void test_application_messages(group world, uint64_t *state) {
    int received = -1;
    const int own = (int)world.rank, size = (int)world.size;
    MPI_Request request;
    MPI_Irecv(&received, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, world.comm, &request);
    EXPECT(run_trial(world, &small, state).seen.duplicates == 1);
    EXPECT(run_trial(world, &small, state).seen.duplicates == 0);
    MPI_Send(&own, 1, MPI_INT, (own + 1) % size, 0, world.comm);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    EXPECT(received == (own + size - 1) % size);
}

/* Two halves, with their ranks reversed, sort at once. */
static void test_halves(group world, uint64_t *state) {
    const int side = (int)world.rank % 2;
    MPI_Comm half, both;
    MPI_Comm_split(world.comm, side, -(int)world.rank, &half);
    uint64_t own_state = next_random(state) + (uint64_t)side;
    run_trial(group_of(half), &small, &own_state);
    if (world.size > 1) {
        const int last = (int)world.size - 1, other_leader = last % 2 == side ? last - 1 : last;
        MPI_Intercomm_create(half, 0, world.comm, other_leader, 1, &both);
        EXPECT(vqsort_mpi_sort(NULL, 0, VQSORT_I32, both, NULL) == VQSORT_INVALID_ARGUMENT);
        MPI_Comm_free(&both);
    }
    MPI_Comm_free(&half);
}

/* MPICH has about 2000 communicators to give, so a leak would show there. */
static void test_duplicates_are_freed(void) {
    for (int i = 0; i < 2100; i++) {
        MPI_Comm alone;
        MPI_Comm_dup(MPI_COMM_SELF, &alone);
        int16_t pairs[] = {1, 7, 2, -7};
        EXPECT(vqsort_mpi_records(pairs, 2, 4, 2, VQSORT_I16, alone, NULL) == VQSORT_OK);
        EXPECT(pairs[0] == 2 && pairs[1] == -7 && pairs[2] == 1 && pairs[3] == 7);
        MPI_Comm_free(&alone);
    }
}

void test_communicators(group world, uint64_t *state) {
    EXPECT(vqsort_mpi_sort(NULL, 0, VQSORT_I32, MPI_COMM_NULL, NULL) == VQSORT_INVALID_ARGUMENT);
    test_application_messages(world, state);
    test_halves(world, state);
    if (world.size == 1)
        test_duplicates_are_freed();
}
