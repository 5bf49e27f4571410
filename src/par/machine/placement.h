/* NUMA placement: placement.c and spread.c, or no_placement.c in a build without it. */
#ifndef VQSORT_PAR_PLACEMENT_H
#define VQSORT_PAR_PLACEMENT_H

#include "par/team/threads.h"
#include "vqsort.h"

/* What a team needs to plan, and remembers between calls. */
typedef struct placement placement;

/* NULL if the machine has one node, or memory is short. Freed with free(). */
placement *vqsort_create_placement(size_t threads);

/* One thread of a team that is starting. */
typedef struct {
    region *region;
    size_t index, threads;
    const void *data; /* the array that the team divides */
    size_t bytes;
    bool migrate;
    void *slot; /* the thread's own memory, from vqsort_map_pages; its contents may be lost */
    size_t slot_bytes;
} arrival;

typedef struct {
    size_t rank;
    int node; /* an OS index, or -1 */
} position;

/* For all threads of the team: moves each, and its slot, to where it is to work. */
position vqsort_take_position(placement *p, const arrival *self);
/* Gives a thread its mask back. */
void vqsort_leave_position(placement *p, size_t index);

/* Decides where the pages of a fresh mapping will go. */
void vqsort_spread_pages(void *pages, size_t bytes, vqsort_spread spread);

#endif
