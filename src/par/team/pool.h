/* Pools: plain threads that the library starts itself, and keeps for the next call. Unlike an
 * OpenMP runtime's, they are made anew after a fork, and one that cannot start is no error. */
#ifndef VQSORT_PAR_TEAM_POOL_H
#define VQSORT_PAR_TEAM_POOL_H

#include "par/machine/mask.h"
#include "par/team/threads.h"

/* As vqsort_usable_threads. */
size_t vqsort_usable_pool(size_t asked, size_t most);

/* As vqsort_run_region. The threads get `cpus`, or the caller's mask if that is NULL. */
bool vqsort_run_pool(size_t threads, const bit_mask *cpus, region_body body, void *argument);

/* Whether the system would start a team of so many now. Leaves none of them running. */
bool vqsort_try_pool(size_t threads);

/* What each thread gets, unless the environment asks for a size. */
size_t vqsort_default_stack_bytes(void);

#endif
