/* A build without hwloc. */
#include "par/machine/topology.h"

#include "seq/tuning.h"

size_t vqsort_cache_bytes(void) {
    return DEFAULT_CACHE_BYTES;
}

size_t vqsort_allowed_cpus(void) {
    return 0;
}
