#include "par/machine/machine.h"

#include <hwloc.h>
#include <string.h>

enum { UNCLAIMED = UINT8_MAX };

static hwloc_obj_t next_node(hwloc_topology_t topology, hwloc_obj_t node) {
    return hwloc_get_next_obj_by_type(topology, HWLOC_OBJ_NUMANODE, node);
}

/* hwloc gives memory without CPUs (HBM, CXL) the cpuset of those near it. Their own node is the one
 * with the smallest cpuset, and of those the first. */
static bool owns_its_cpus(hwloc_topology_t topology, hwloc_obj_t node) {
    for (hwloc_obj_t other = NULL; (other = next_node(topology, other));) {
        if (hwloc_bitmap_iszero(other->cpuset) ||
            !hwloc_bitmap_isincluded(other->cpuset, node->cpuset))
            continue;
        if (other->os_index < node->os_index || !hwloc_bitmap_isequal(other->cpuset, node->cpuset))
            return false;
    }
    return !hwloc_bitmap_iszero(node->cpuset);
}

static void add_node(numa_machine *machine, hwloc_obj_t node) {
    for (int cpu = -1; (cpu = hwloc_bitmap_next(node->cpuset, cpu)) >= 0;)
        machine->node_of_cpu[cpu] = (uint8_t)machine->node_count;
    machine->nodes[machine->node_count++] =
        (numa_node){(int)node->os_index, node->attr->numanode.local_memory > 0};
}

/* The node that has all of these CPUs. */
static int16_t node_of_cpus(const numa_machine *machine, hwloc_const_cpuset_t cpus) {
    int16_t node = NO_NODE;
    for (int cpu = -1; (cpu = hwloc_bitmap_next(cpus, cpu)) >= 0;) {
        if (node != NO_NODE && node != machine->node_of_cpu[cpu])
            return NO_NODE;
        node = machine->node_of_cpu[cpu];
    }
    return node;
}

static bool find_nodes(hwloc_topology_t topology, numa_machine *machine) {
    machine->node_count = 0;
    memset(machine->node_of_cpu, UNCLAIMED, sizeof machine->node_of_cpu);
    for (hwloc_obj_t node = NULL; (node = next_node(topology, node));) {
        if (node->os_index >= MAX_OS_NODES || machine->node_count == MAX_NODES)
            return false;
        if (owns_its_cpus(topology, node))
            add_node(machine, node);
    }
    if (machine->node_count == MAX_NODES)
        return false;
    for (size_t cpu = 0; cpu < MAX_CPUS; cpu++) {
        if (machine->node_of_cpu[cpu] == UNCLAIMED)
            machine->node_of_cpu[cpu] = (uint8_t)machine->node_count;
    }
    machine->nodes[machine->node_count++] = (numa_node){NO_NODE, false};
    return true;
}

static void find_memory(hwloc_topology_t topology, numa_machine *machine) {
    for (size_t node = 0; node < MAX_OS_NODES; node++)
        machine->node_of_memory[node] = NO_NODE;
    for (hwloc_obj_t node = NULL; (node = next_node(topology, node));)
        machine->node_of_memory[node->os_index] = node_of_cpus(machine, node->cpuset);
}

static void find_cores(hwloc_topology_t topology, numa_machine *machine) {
    for (size_t cpu = 0; cpu < MAX_CPUS; cpu++)
        machine->core_of_cpu[cpu] = (uint16_t)cpu;
    for (hwloc_obj_t core = NULL;
         (core = hwloc_get_next_obj_by_type(topology, HWLOC_OBJ_CORE, core));) {
        for (int cpu = -1; (cpu = hwloc_bitmap_next(core->cpuset, cpu)) >= 0;)
            machine->core_of_cpu[cpu] = (uint16_t)hwloc_bitmap_first(core->cpuset);
    }
}

bool vqsort_describe_machine(hwloc_topology_t topology, numa_machine *machine) {
    if (hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_NUMANODE) < 2 ||
        hwloc_bitmap_last(hwloc_topology_get_topology_cpuset(topology)) >= MAX_CPUS ||
        !find_nodes(topology, machine))
        return false;
    find_memory(topology, machine);
    find_cores(topology, machine);
    size_t complete = 0;
    for (size_t node = 0; node < machine->node_count; node++)
        complete += machine->nodes[node].has_memory;
    return complete >= 2;
}
