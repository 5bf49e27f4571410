#include "par/machine/topology.h"

#include <hwloc.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "par/machine/pages.h"
#include "par/machine/text_file.h"

static bool is_told_of_another_machine(void) {
    return getenv("HWLOC_SYNTHETIC") || getenv("HWLOC_XMLFILE") || getenv("HWLOC_FSROOT");
}

bool vqsort_has_several_nodes(void) {
    static _Atomic size_t nodes;
    if (!atomic_load(&nodes))
        atomic_store(&nodes, is_told_of_another_machine()
                                 ? MAX_NODES
                                 : vqsort_count_listed("/sys/devices/system/node", "has_cpu"));
    return atomic_load(&nodes) > 1;
}

/* hwloc's x86 component would bind this thread to each CPU in turn. */
static void spare_binding(hwloc_topology_t topology) {
#if HWLOC_API_VERSION >= 0x20500
    hwloc_topology_set_flags(topology, HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);
#else
    hwloc_topology_set_components(topology, HWLOC_TOPOLOGY_COMPONENTS_FLAG_BLACKLIST, "x86");
#endif
}

static numa_machine machine;

static const char *describe_this_machine(void) {
    static const char unreadable[] = "hwloc could not read the topology";
    hwloc_topology_t topology;
    /* Its structs differ. */
    if (hwloc_get_api_version() >> 16 != HWLOC_API_VERSION >> 16)
        return "the program has brought another major version of hwloc";
    if (hwloc_topology_init(&topology) != 0)
        return unreadable;
    spare_binding(topology);
    const char *obstacle = NULL;
    if (hwloc_topology_load(topology) != 0)
        obstacle = unreadable;
    else if (!hwloc_topology_is_thissystem(topology))
        obstacle = "hwloc's variables describe another machine";
    else if (!vqsort_describe_machine(topology, &machine))
        obstacle = "fewer than two usable nodes have both CPUs and memory, or there are over 63 "
                   "nodes or 4096 CPUs";
    hwloc_topology_destroy(topology);
    return obstacle;
}

/* Not pthread_once: a child that is forked meanwhile must neither wait for the thread that loads,
 * nor call hwloc, whose lock that thread may hold. */
const char *vqsort_load_topology(void) {
    /* hwloc crashes when an allocation fails. This covers its plug-ins and the largest machines. */
    enum { HWLOC_BYTES = 64 << 20 };
    enum { UNLOADED = 0, LOADED = -1 }; /* or else the process that is loading */
    static _Atomic pid_t state;
    static const char *obstacle;
    for (pid_t seen; (seen = atomic_load(&state)) != LOADED;) {
        if (seen == getpid()) {
            nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
        } else if (seen != UNLOADED) {
            return "the process was forked while another thread was reading the topology";
        } else if (!vqsort_heap_has_room(HWLOC_BYTES)) {
            return "there is too little memory to read the topology";
        } else if (atomic_compare_exchange_strong(&state, &seen, getpid())) {
            obstacle = describe_this_machine();
            atomic_store(&state, LOADED);
        }
    }
    return obstacle;
}

const numa_machine *vqsort_numa_machine(void) {
    return &machine;
}
