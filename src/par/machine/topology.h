/* What hwloc knows about the machine. It is loaded once, on first use. */
#ifndef VQSORT_PAR_TOPOLOGY_H
#define VQSORT_PAR_TOPOLOGY_H

#include <stddef.h>

/* NULL if it could not be loaded. Only in a build with hwloc. */
struct hwloc_topology *vqsort_topology(void);

/* The L2 cache that one core can count on. */
size_t vqsort_cache_bytes(void);

/* The CPUs in the calling thread's mask, or 0 if that is unknown. */
size_t vqsort_allowed_cpus(void);

#endif
