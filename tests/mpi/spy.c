/* MPI's profiling interface puts these in front of MPI, and the linker's --wrap in front of the
 * allocators. */
#include "spy.h"

#include <sched.h>

#include "harness.h"

_Thread_local spy_report spy;

static void note_call(MPI_Comm comm, uint64_t *counter) {
    int is_main;
    MPI_Is_thread_main(&is_main);
    EXPECT(is_main);
    EXPECT(comm != MPI_COMM_WORLD);
    ++*counter;
}

static uint64_t bytes_of(int count, MPI_Datatype type) {
    int size;
    MPI_Type_size(type, &size);
    return (uint64_t)count * (uint64_t)size;
}

int MPI_Isend(const void *from, int count, MPI_Datatype type, int rank, int tag, MPI_Comm comm,
              MPI_Request *request) {
    const uint64_t bytes = bytes_of(count, type);
    note_call(comm, &spy.messages);
    spy.bytes_sent += bytes;
    spy.longest_message = bytes > spy.longest_message ? bytes : spy.longest_message;
    return PMPI_Isend(from, count, type, rank, tag, comm, request);
}

int MPI_Comm_dup(MPI_Comm comm, MPI_Comm *copy) {
    spy.duplicates++;
    return PMPI_Comm_dup(comm, copy);
}

/* MPICH spins while it waits, so with more ranks than CPUs each message would take a time slice.
 * Under it the blocking calls become their nonblocking twins, and a wait that yields. */
#ifdef MPICH
int MPI_Waitall(int count, MPI_Request *requests, MPI_Status *statuses) {
    int done, error;
    while ((error = PMPI_Testall(count, requests, &done, statuses)) == MPI_SUCCESS && !done)
        sched_yield();
    return error;
}

static MPI_Request pending;

static int wait_for_pending(int error) {
    MPI_Status status;
    return error == MPI_SUCCESS ? MPI_Waitall(1, &pending, &status) : error;
}
#define FORWARD(blocking, nonblocking, ...) wait_for_pending(nonblocking(__VA_ARGS__, &pending))
#else
#define FORWARD(blocking, nonblocking, ...) blocking(__VA_ARGS__)
#endif

int MPI_Sendrecv(const void *from, int sent, MPI_Datatype sent_type, int to_rank, int sent_tag,
                 void *to, int count, MPI_Datatype type, int from_rank, int tag, MPI_Comm comm,
                 MPI_Status *status) {
    EXPECT(status == MPI_STATUS_IGNORE);
    note_call(comm, &spy.table_messages);
    spy.table_bytes += bytes_of(sent, sent_type);
    MPI_Request requests[2];
    MPI_Status statuses[2];
    PMPI_Irecv(to, count, type, from_rank, tag, comm, &requests[0]);
    PMPI_Isend(from, sent, sent_type, to_rank, sent_tag, comm, &requests[1]);
    // NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): it does not know the PMPI names
    return MPI_Waitall(2, requests, statuses);
}

/* The harness's own. */
int MPI_Gatherv(const void *from, int sent, MPI_Datatype sent_type, void *to, const int *counts,
                const int *starts, MPI_Datatype type, int root, MPI_Comm comm) {
    return FORWARD(PMPI_Gatherv, PMPI_Igatherv, from, sent, sent_type, to, counts, starts, type,
                   root, comm);
}

static bool grants(size_t bytes) {
    spy.allocated_bytes += bytes;
    return ++spy.allocations != spy.failing_allocation;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
void *__real_calloc(size_t n, size_t size);
void *__real_vqsort_alloc(size_t bytes, vqsort_spread spread);

void *__wrap_calloc(size_t n, size_t size) {
    return grants(n * size) ? __real_calloc(n, size) : NULL;
}

void *__wrap_vqsort_alloc(size_t bytes, vqsort_spread spread) {
    return grants(bytes) ? __real_vqsort_alloc(bytes, spread) : NULL;
}
// NOLINTEND(bugprone-reserved-identifier)
