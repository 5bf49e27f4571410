#include "par/machine/numa_calls.h"

#include <linux/mempolicy.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "par/machine/pages.h"

/* The kernel reads one bit fewer than it is told. */
static const unsigned long NODE_MASK_BITS = MAX_OS_NODES + 1;

/* Each call drains every CPU's page lists, so many pages; but their addresses are on the stack. */
enum { MIGRATION_BATCH = 512 };

bool vqsort_get_affinity(bit_mask *cpus) {
    return sched_getaffinity(0, sizeof *cpus, (cpu_set_t *)cpus) == 0;
}

bool vqsort_set_affinity(const bit_mask *cpus) {
    return sched_setaffinity(0, sizeof *cpus, (const cpu_set_t *)cpus) == 0;
}

bool vqsort_may_allocate_on(numa_node node) {
    int mode = MPOL_DEFAULT;
    bit_mask nodes = {{0}};
    if (!node.has_memory)
        return false;
    if (syscall(SYS_get_mempolicy, &mode, &nodes, NODE_MASK_BITS, NULL, 0UL) != 0)
        return true;
    return (mode & ~MPOL_MODE_FLAGS) != MPOL_BIND || mask_has(&nodes, (size_t)node.os_index);
}

bool vqsort_locate_pages(const void **addresses, size_t count, int *nodes) {
    return syscall(SYS_move_pages, 0, count, addresses, NULL, nodes, 0) == 0;
}

void vqsort_migrate_pages(const void *start, size_t bytes, int node) {
    const page_range range = vqsort_whole_pages(start, bytes);
    void *pages[MIGRATION_BATCH];
    int targets[MIGRATION_BATCH], results[MIGRATION_BATCH];
    for (size_t at = 0; at < range.bytes;) {
        size_t count = 0;
        for (; count < MIGRATION_BATCH && at < range.bytes; count++, at += range.page) {
            pages[count] = range.start + at;
            targets[count] = node;
        }
        if (syscall(SYS_move_pages, 0, count, pages, targets, results, MPOL_MF_MOVE) < 0)
            return;
    }
}

static bool set_policy(void *start, size_t bytes, long mode, const bit_mask *nodes) {
    const page_range range = vqsort_whole_pages(start, bytes);
    return syscall(SYS_mbind, range.start, range.bytes, mode, nodes, NODE_MASK_BITS, 0U) == 0;
}

/* Not MPOL_BIND, under which a full node would end the process. */
bool vqsort_prefer_node(void *start, size_t bytes, int node) {
    bit_mask nodes = {{0}};
    mask_add(&nodes, (size_t)node);
    return set_policy(start, bytes, MPOL_PREFERRED, &nodes);
}

void vqsort_interleave_pages(void *start, size_t bytes, const bit_mask *nodes) {
    set_policy(start, bytes, MPOL_INTERLEAVE, nodes);
}
