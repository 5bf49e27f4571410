#include "par/workspace.h"

#include <stdlib.h>

_Static_assert(sizeof(thread_slot) + 2 * _Alignof(thread_slot) <= (size_t)2 * 1024 * 1024,
               "the promised limit for each thread");

/* One block from malloc, which keeps it mapped for the next call while the team is small. */
vqsort_workspace *vqsort_allocate_workspace(size_t threads) {
    const size_t head = sizeof(vqsort_workspace) + threads * sizeof(member *);
    const size_t alignment = _Alignof(thread_slot);
    vqsort_workspace *workspace = malloc(head + alignment + threads * sizeof(thread_slot));
    if (!workspace)
        return NULL;
    char *after = (char *)workspace + head;
    workspace->threads = threads;
    workspace->slots = (thread_slot *)(after + (0 - (uintptr_t)after) % alignment);
    return workspace;
}
