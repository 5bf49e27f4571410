#include "par/machine/topology.h"

#include <hwloc.h>
#include <pthread.h>

#include "seq/numbers.h"
#include "seq/tuning.h"

static hwloc_topology_t machine; /* NULL if it could not be loaded */

static void load_machine(void) {
    hwloc_topology_t topology;
    if (hwloc_topology_init(&topology) != 0)
        return;
    hwloc_topology_set_flags(topology, HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);
    if (hwloc_topology_load(topology) == 0)
        machine = topology;
    else
        hwloc_topology_destroy(topology);
}

hwloc_topology_t vqsort_topology(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_machine);
    return machine;
}

size_t vqsort_cache_bytes(void) {
    hwloc_topology_t topology = vqsort_topology();
    hwloc_obj_t cache = topology ? hwloc_get_obj_by_type(topology, HWLOC_OBJ_L2CACHE, 0) : NULL;
    if (!cache || cache->attr->cache.size == 0)
        return DEFAULT_CACHE_BYTES;
    const int cores =
        hwloc_get_nbobjs_inside_cpuset_by_type(topology, cache->cpuset, HWLOC_OBJ_CORE);
    return (size_t)cache->attr->cache.size / (size_t)(cores > 0 ? cores : 1);
}

size_t vqsort_allowed_cpus(void) {
    hwloc_topology_t topology = vqsort_topology();
    hwloc_bitmap_t mask = topology ? hwloc_bitmap_alloc() : NULL;
    int cpus = 0;
    if (mask && hwloc_get_cpubind(topology, mask, HWLOC_CPUBIND_THREAD) == 0)
        cpus = hwloc_bitmap_weight(mask);
    hwloc_bitmap_free(mask);
    return cpus > 0 ? (size_t)cpus : 0;
}
