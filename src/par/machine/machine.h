/* What placement needs to know of a topology, as plain tables. */
#ifndef VQSORT_PAR_MACHINE_H
#define VQSORT_PAR_MACHINE_H

#include <stdint.h>

#include "par/machine/mask.h"

enum {
    /* A machine with more sorts without placement. */
    MAX_NODES = 64,
    /* Linux numbers no more nodes than this. */
    MAX_OS_NODES = 1024,
    NO_NODE = -1,
};

typedef struct {
    int os_index;
    bool has_memory;
} numa_node;

/* `nodes` are those with CPUs. The last, with OS index NO_NODE, takes the CPUs of no known node. */
typedef struct {
    size_t node_count;
    numa_node nodes[MAX_NODES];
    uint8_t node_of_cpu[MAX_CPUS];
    uint16_t core_of_cpu[MAX_CPUS]; /* a core goes by its first CPU */
    /* Memory without CPUs of its own counts for the node it is attached to, else for NO_NODE. */
    int16_t node_of_memory[MAX_OS_NODES];
} numa_machine;

struct hwloc_topology;

/* False if there is nothing to place: fewer than two nodes have both CPUs and memory. */
bool vqsort_describe_machine(struct hwloc_topology *topology, numa_machine *machine);

#endif
