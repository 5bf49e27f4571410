/* A workspace that the caller keeps. */
#include "par/team/workspace.h"

#include "par/team/threads.h"

vqsort_workspace *vqsort_workspace_create(int threads) {
    if (threads < 0)
        return NULL;
    return vqsort_allocate_workspace(threads ? min_size((size_t)threads, VQSORT_MAX_THREADS)
                                             : vqsort_usable_threads(0, VQSORT_MAX_THREADS));
}

void vqsort_workspace_destroy(vqsort_workspace *workspace) {
    vqsort_free_workspace(workspace);
}
