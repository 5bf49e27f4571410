/* Linux's calls for page placement. hwloc's wrappers allocate, which a sort with a
 * workspace must not, and cannot ask about scattered pages in one call. Any may be refused. */
#ifndef VQSORT_PAR_NUMA_CALLS_H
#define VQSORT_PAR_NUMA_CALLS_H

#include "par/machine/machine.h"

/* Whether the calling thread's memory policy (numactl) lets us choose this node. It must name the
 * node, if it names any, and none without CPUs, such as HBM, which we would take the pages from. */
bool vqsort_may_allocate_on(const numa_machine *machine, numa_node node);

/* Writes the OS index of each page's node; a negative number if the page has none yet. */
bool vqsort_locate_pages(const void **addresses, size_t count, int *nodes);

/* These act on the whole pages inside a range. */

/* Leaves no policy behind, so it suits the caller's memory. False if refused. */
bool vqsort_migrate_pages(const void *start, size_t bytes, int node);
/* For mappings of our own: where pages go when they are first touched. False if refused. */
bool vqsort_prefer_node(void *start, size_t bytes, int node);
bool vqsort_interleave_pages(void *start, size_t bytes, const bit_mask *nodes);

#endif
