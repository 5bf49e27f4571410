/* Dividing a fresh key array among the nodes that a sort of it would run on. */
#include <unistd.h>

#include "par/machine/binding.h"
#include "par/machine/cpus.h"
#include "par/machine/numa_calls.h"
#include "par/machine/placement.h"
#include "par/machine/runtime.h"
#include "par/machine/topology.h"
#include "seq/numbers.h"

static bool find_team_cpus(bit_mask *cpus) {
    return (vqsort_enclosing_threads() == 1 && vqsort_bound_cpus(cpus, DEFAULT_TEAM)) ||
           vqsort_get_affinity(cpus);
}

/* Each node weighs as many CPUs as the team has there. Returns the total. */
static size_t weigh_nodes(const numa_machine *machine, size_t *weights) {
    bit_mask cpus = {{0}};
    if (!find_team_cpus(&cpus))
        return 0;
    for (size_t cpu = 0; (cpu = mask_next(&cpus, cpu)) < MAX_CPUS; cpu++)
        weights[machine->node_of_cpu[cpu]]++;
    size_t total = 0;
    for (size_t node = 0; node < machine->node_count; node++) {
        if (!vqsort_may_allocate_on(machine, machine->nodes[node]))
            weights[node] = 0;
        total += weights[node];
    }
    return total;
}

const char *vqsort_spread_pages(void *pages, size_t bytes, vqsort_spread spread) {
    const char *obstacle = vqsort_placement_obstacle(VQSORT_PLACEMENT_AUTO);
    if (obstacle)
        return obstacle;
    const numa_machine *machine = vqsort_numa_machine();
    size_t weights[MAX_NODES] = {0};
    const size_t total = weigh_nodes(machine, weights);
    if (total == 0)
        return "the memory policy leaves out the nodes of the caller's CPUs";
    bool granted = true;
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), count = divide_up(bytes, page);
    bit_mask nodes = {{0}};
    for (size_t node = 0, weight = 0; node < machine->node_count; node++) {
        if (weights[node] == 0)
            continue;
        const int os_index = machine->nodes[node].os_index;
        const size_t begin = share_start(count, weight, total) * page;
        weight += weights[node];
        const size_t end = share_start(count, weight, total) * page;
        mask_add(&nodes, (size_t)os_index);
        if (spread == VQSORT_BLOCKED)
            granted &= vqsort_prefer_node((char *)pages + begin, end - begin, os_index);
    }
    if (spread == VQSORT_INTERLEAVED)
        granted = vqsort_interleave_pages(pages, count * page, &nodes);
    return granted ? NULL : "the system refuses mbind";
}
