#include "par/team/workspace.h"

#include <stdlib.h>

#include "par/machine/pages.h"

_Static_assert(sizeof(thread_slot) + 2 * _Alignof(thread_slot) <= (size_t)2 * 1024 * 1024,
               "the promised limit for each thread");

/* From this size on, glibc's malloc maps new pages for every call, and each one touched is a fault.
 */
enum { MAX_HEAP_BYTES = 32 * 1024 * 1024 };

static size_t head_bytes(size_t threads) {
    return sizeof(vqsort_workspace) + threads * sizeof(member *);
}

/* One block from malloc, which keeps it mapped for the next call while the team is small. */
static vqsort_workspace *allocate_on_heap(size_t threads) {
    const size_t head = head_bytes(threads), alignment = _Alignof(thread_slot);
    vqsort_workspace *workspace = malloc(head + alignment + threads * sizeof(thread_slot));
    if (!workspace)
        return NULL;
    char *after = (char *)workspace + head;
    if (threads * sizeof(thread_slot) >= MAX_HEAP_BYTES)
        vqsort_prefer_huge_pages(after + (0 - (uintptr_t)after) % alignment,
                                 threads * sizeof(thread_slot));
    *workspace = (vqsort_workspace){
        threads, (thread_slot *)(after + (0 - (uintptr_t)after) % alignment), NULL};
    return workspace;
}

/* The heap's pages are on some node already, and would keep a policy after we freed them. A huge
 * page would hold parts of two slots. */
static vqsort_workspace *allocate_to_place(size_t threads, placement *p) {
    vqsort_workspace *workspace = malloc(head_bytes(threads));
    thread_slot *slots = vqsort_map_pages(threads * sizeof *slots, SMALL_PAGES);
    if (workspace && slots) {
        *workspace = (vqsort_workspace){threads, slots, p};
        return workspace;
    }
    vqsort_unmap_pages(slots);
    free(workspace);
    free(p);
    return NULL;
}

vqsort_workspace *vqsort_allocate_workspace(size_t threads) {
    placement *p = threads > 1 ? vqsort_create_placement(threads) : NULL;
    return p ? allocate_to_place(threads, p) : allocate_on_heap(threads);
}

void vqsort_free_workspace(vqsort_workspace *workspace) {
    if (workspace && workspace->placement) {
        vqsort_unmap_pages(workspace->slots);
        free(workspace->placement);
    }
    free(workspace);
}
