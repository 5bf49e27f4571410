/* The memory of a team. */
#ifndef VQSORT_PAR_WORKSPACE_H
#define VQSORT_PAR_WORKSPACE_H

#include "par/team.h"

/* Whole pages, which their thread is the first to touch. */
typedef struct {
    thread_space space;
    member member;
} thread_slot;

/* The slots follow in the same allocation. */
struct vqsort_workspace {
    size_t threads;
    thread_slot *slots;
    member *members[]; /* of the running team, in rank order */
};

/* Returns NULL if memory is short. Freed with free(). */
vqsort_workspace *vqsort_allocate_workspace(size_t threads);

#endif
