/* The memory of a team. */
#ifndef VQSORT_PAR_WORKSPACE_H
#define VQSORT_PAR_WORKSPACE_H

#include "par/machine/placement.h"
#include "par/team/team.h"

/* Whole pages, so that they can lie on their thread's node. */
typedef struct {
    thread_space space;
    member member;
} thread_slot;

/* Without placement, the slots follow in the same allocation. */
struct vqsort_workspace {
    size_t threads;
    thread_slot *slots;   /* by thread, not by rank */
    placement *placement; /* NULL if there is nothing to place */
    member *members[];    /* of the running team, in rank order */
};

/* Returns NULL if memory is short. */
vqsort_workspace *vqsort_allocate_workspace(size_t threads);
/* Takes NULL too. */
void vqsort_free_workspace(vqsort_workspace *workspace);

#endif
