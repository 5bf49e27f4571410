/* NUMA placement: placement.c and spread.c, or no_placement.c in a build without it. */
#ifndef VQSORT_PAR_PLACEMENT_H
#define VQSORT_PAR_PLACEMENT_H

#include "vqsort.h"

/* What a team needs to plan, and remembers between calls. */
typedef struct placement placement;

/* NULL if a call that asks for this may be placed; else the reason why not, for the user. */
const char *vqsort_placement_obstacle(vqsort_placement asked);

/* Once there has been no obstacle. NULL if memory is short. Freed with free(). */
placement *vqsort_create_placement(size_t threads);

/* One thread of a team that is starting. */
typedef struct {
    size_t index, threads;
    const void *data; /* the array that the team divides */
    size_t bytes;
    bool migrate;
    bool nested; /* inside a parallel region of the program */
} arrival;

typedef struct {
    size_t rank;
    int node; /* an OS index, or -1 */
} position;

/* An array from vqsort_map_pages, with a part for each rank. Its contents may be lost. */
typedef struct {
    char *pages;
    size_t bytes_each;
} rank_memory;

/* A team goes through these three in order, and all its threads finish one before any starts the
 * next. The second is for thread 0 alone. The third moves a thread, and its rank's memory, to where
 * it is to work. */
void vqsort_look_around(placement *p, const arrival *self);
void vqsort_make_plan(placement *p, const arrival *self);
position vqsort_take_position(placement *p, const arrival *self, const rank_memory *memory,
                              size_t count);
/* Gives a thread its mask back. */
void vqsort_leave_position(placement *p, size_t index);

/* After a team has left: what kept a thread or its pages from being placed, or NULL. */
const char *vqsort_placement_outcome(const placement *p);

/* Decides where the pages of a fresh mapping will go. Returns NULL, or why it has not. */
const char *vqsort_spread_pages(void *pages, size_t bytes, vqsort_spread spread);

#endif
