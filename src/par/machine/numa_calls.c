#include "par/machine/numa_calls.h"

#include <errno.h>
#include <linux/mempolicy.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "par/machine/pages.h"

/* The kernel reads one bit fewer than it is told. */
static const unsigned long NODE_MASK_BITS = MAX_OS_NODES + 1;

/* Each call drains every CPU's page lists, so many pages; but their addresses are on the stack. */
enum { MIGRATION_BATCH = 512 };

static bool read_policy(int *mode, bit_mask *nodes) {
    return syscall(SYS_get_mempolicy, mode, nodes, NODE_MASK_BITS, NULL, 0UL) == 0;
}

bool vqsort_may_allocate_on(const numa_machine *machine, numa_node node) {
    int mode = MPOL_DEFAULT;
    bit_mask nodes = {{0}};
    if (!node.has_memory || !read_policy(&mode, &nodes) || mask_count(&nodes) == 0)
        return node.has_memory;
    size_t with_cpus = 0;
    for (size_t i = 0; i < machine->node_count; i++)
        with_cpus += machine->nodes[i].os_index != NO_NODE &&
                     mask_has(&nodes, (size_t)machine->nodes[i].os_index);
    return with_cpus == mask_count(&nodes) && mask_has(&nodes, (size_t)node.os_index);
}

/* An untouched page is left so, as reading it could cost its chance of a huge page. */
static bool is_resident(const void *address) {
    const uintptr_t offset = (uintptr_t)address % (uintptr_t)sysconf(_SC_PAGESIZE);
    unsigned char state = 0;
    return mincore((char *)address - offset, 1, &state) == 0 && (state & 1);
}

/* The kernel's NUMA balancing marks pages so that their next access faults, and until then some
 * kernels do not find them. The fault would also pull the page here, but not under an explicit
 * policy. Returns whether it read any page. */
static bool clear_marks(const void **addresses, size_t count, const int *answers) {
    int mode = MPOL_DEFAULT;
    bit_mask nodes;
    bool any = false, own_policy = false;
    for (size_t i = 0; i < count; i++) {
        if ((answers[i] != -ENOENT && answers[i] != -EFAULT) || !is_resident(addresses[i]))
            continue;
        if (!any && read_policy(&mode, &nodes) && mode == MPOL_DEFAULT)
            own_policy = syscall(SYS_set_mempolicy, MPOL_LOCAL, NULL, 0UL) == 0;
        any = true;
        (void)*(const volatile char *)addresses[i];
    }
    if (own_policy)
        syscall(SYS_set_mempolicy, MPOL_DEFAULT, NULL, 0UL);
    return any;
}

/* Only asks where they are, if `targets` is NULL. */
static bool move_pages_to(const void **addresses, size_t count, const int *targets, int *answers) {
    const int flags = targets ? MPOL_MF_MOVE : 0;
    memset(answers, 0, count * sizeof *answers);
    return syscall(SYS_move_pages, 0, count, addresses, targets, answers, flags) >= 0 &&
           (!clear_marks(addresses, count, answers) ||
            syscall(SYS_move_pages, 0, count, addresses, targets, answers, flags) >= 0);
}

bool vqsort_locate_pages(const void **addresses, size_t count, int *nodes) {
    return move_pages_to(addresses, count, NULL, nodes);
}

bool vqsort_migrate_pages(const void *start, size_t bytes, int node) {
    const page_range range = vqsort_whole_pages(start, bytes);
    const void *pages[MIGRATION_BATCH];
    int targets[MIGRATION_BATCH], answers[MIGRATION_BATCH];
    for (size_t at = 0; at < range.bytes;) {
        size_t count = 0;
        for (; count < MIGRATION_BATCH && at < range.bytes; count++, at += range.page) {
            pages[count] = range.start + at;
            targets[count] = node;
        }
        if (!move_pages_to(pages, count, targets, answers))
            return false;
    }
    return true;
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

bool vqsort_interleave_pages(void *start, size_t bytes, const bit_mask *nodes) {
    return set_policy(start, bytes, MPOL_INTERLEAVE, nodes);
}
