/* Long lists of arrays, on a small stack. */
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>

#include "harness.h"

enum { ROWS = 2, STACK_BYTES = 64 << 10, GUARD_BYTES = 1 << 20 };

static group ranks;

static vqsort_status sort(const vqsort_array *from, const vqsort_array *to, size_t count) {
    const vqsort_options alone = {.threads = 1};
    return vqsort_mpi_sort_into(from, ROWS, to, ROWS, count, 0, VQSORT_U64, ranks.comm, &alone);
}

static void test_list(size_t count) {
    uint64_t(*cells)[ROWS] = allocate(count * sizeof *cells);
    vqsort_array *from = allocate(count * sizeof *from), *to = allocate(count * sizeof *to);
    const size_t total = ROWS * ranks.size, first = ROWS * ranks.rank;
    for (size_t i = 0; i < count; i++) {
        from[i] = to[i] = (vqsort_array){cells[i * 7 % count], sizeof **cells};
        for (size_t row = 0; row < ROWS; row++)
            cells[i][row] = (i + 1) * total - 1 - (first + row);
    }
    if (ranks.rank == 0)
        to[count - 1].data = (char *)from[count / 2].data + sizeof *cells - 1;
    EXPECT(sort(from, to, count) == VQSORT_INVALID_ARGUMENT);
    to[count - 1] = from[count - 1];
    spy = (spy_report){.failing_allocation = ranks.rank == 0};
    EXPECT(sort(from, to, count) == VQSORT_OUT_OF_MEMORY);
    EXPECT(cells[0][0] == total - 1 - first);
    EXPECT(sort(from, to, count) == VQSORT_OK);
    for (size_t i = 0; i < count; i++)
        EXPECT(cells[i][0] == i * total + first && cells[i][1] == cells[i][0] + 1);
    free(cells);
    free(from);
    free(to);
}

static void test_each_length(void) {
    for (size_t count = 200; count <= 20000; count *= 10)
        test_list(count);
}

/* Not on a thread of its own, as only the main one may call MPI. The communicator is new, so that
 * the work of a first call is on the small stack too. */
void test_lists(group world) {
    char *memory =
        mmap(NULL, GUARD_BYTES + STACK_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    EXPECT(memory != MAP_FAILED &&
           mprotect(memory + GUARD_BYTES, STACK_BYTES, PROT_READ | PROT_WRITE) == 0);
    ranks = world;
    MPI_Comm_dup(world.comm, &ranks.comm);
    ucontext_t usual, small;
    EXPECT(getcontext(&small) == 0);
    small.uc_stack = (stack_t){.ss_sp = memory + GUARD_BYTES, .ss_size = STACK_BYTES};
    small.uc_link = &usual;
    makecontext(&small, test_each_length, 0);
    EXPECT(swapcontext(&usual, &small) == 0);
    MPI_Comm_free(&ranks.comm);
    munmap(memory, GUARD_BYTES + STACK_BYTES);
}
