/* The size of the cache. It is not asked of hwloc, which would read thousands of files for it. */
#ifndef VQSORT_PAR_CACHE_H
#define VQSORT_PAR_CACHE_H

#include <stddef.h>

/* Assumed when the machine does not tell its L2 size. */
enum { DEFAULT_CACHE_BYTES = 1024 * 1024 };

/* The L2 cache that one core can count on. Read once. */
size_t vqsort_cache_bytes(void);

/* The same, uncached, from a folder like /sys/devices/system/cpu/cpu0. */
size_t vqsort_read_cache_bytes(const char *cpu);

#endif
