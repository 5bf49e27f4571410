#include "par/machine/plan.h"

#include <string.h>

#include "seq/numbers.h"
#include "vqsort.h"

#define NO_RANK SIZE_MAX

/* What a mask offers. */
typedef struct {
    size_t cpus[MAX_NODES], cores[MAX_NODES];
    size_t all_cpus, all_cores;
    bit_mask core_leaders; /* the first allowed CPU of each core */
} cpu_counts;

/* Neighbouring threads with the same mask: an unbound team, or the threads of one OpenMP place. */
typedef struct {
    const sighting *first;
    assignment *assignments;
    size_t threads;
} group;

static void count_cpus(const numa_machine *machine, const bit_mask *allowed, cpu_counts *c) {
    memset(c, 0, sizeof *c);
    bit_mask cores = {{0}};
    for (size_t cpu = 0; (cpu = mask_next(allowed, cpu)) < MAX_CPUS; cpu++) {
        c->cpus[machine->node_of_cpu[cpu]]++;
        c->all_cpus++;
        if (mask_has(&cores, machine->core_of_cpu[cpu]))
            continue;
        mask_add(&cores, machine->core_of_cpu[cpu]);
        mask_add(&c->core_leaders, cpu);
        c->cores[machine->node_of_cpu[cpu]]++;
        c->all_cores++;
    }
}

/* Sainte-Laguë's rule for dividing threads in proportion: the next goes to the greatest
 * weight / (2 threads + 1). The pages decide; then having memory; then the CPUs. */
static bool has_better_claim(const numa_machine *machine, const cpu_counts *c, const size_t *pages,
                             const size_t *count, size_t a, size_t b) {
    const size_t for_a = 2 * count[b] + 1, for_b = 2 * count[a] + 1;
    if (pages[a] * for_a != pages[b] * for_b)
        return pages[a] * for_a > pages[b] * for_b;
    if (machine->nodes[a].has_memory != machine->nodes[b].has_memory)
        return machine->nodes[a].has_memory;
    return c->cpus[a] * for_a > c->cpus[b] * for_b;
}

/* No core gets a second thread while one is idle, and likewise no CPU. */
static void spread_over_nodes(const numa_machine *machine, const cpu_counts *c, const size_t *pages,
                              group g) {
    size_t count[MAX_NODES] = {0}, most[MAX_NODES] = {0}, given = 0;
    const size_t rounds = g.threads / max_size(c->all_cpus, 1);
    for (size_t node = 0; node < machine->node_count; node++) {
        if (g.threads < c->all_cores) {
            most[node] = c->cores[node];
        } else {
            count[node] = rounds ? rounds * c->cpus[node] : c->cores[node];
            most[node] = (rounds + 1) * c->cpus[node];
        }
        given += count[node];
    }
    for (; given < g.threads; given++) {
        size_t best = 0;
        for (size_t node = 1; node < machine->node_count; node++) {
            if (count[node] < most[node] &&
                (count[best] == most[best] ||
                 has_better_claim(machine, c, pages, count, node, best)))
                best = node;
        }
        count[best]++;
    }
    for (size_t node = 0; node < machine->node_count; node++) {
        for (size_t i = 0; i < count[node]; i++)
            *g.assignments++ = (assignment){NO_RANK, (int)node, ANY_CORE, true};
    }
}

static void spread_over_cores(const numa_machine *machine, const bit_mask *cpus,
                              assignment *assignments) {
    for (size_t cpu = 0; (cpu = mask_next(cpus, cpu)) < MAX_CPUS; cpu++)
        *assignments++ =
            (assignment){NO_RANK, machine->node_of_cpu[cpu], machine->core_of_cpu[cpu], true};
}

/* The caller goes on running where the sort leaves it, and its other data is where it was. */
static void keep_first_at_home(const numa_machine *machine, group g) {
    for (size_t i = 0; i < g.threads; i++) {
        const assignment home = g.assignments[i];
        if (home.node == machine->node_of_cpu[g.first->cpu]) {
            g.assignments[i] = g.assignments[0];
            g.assignments[0] = home;
            return;
        }
    }
}

static void assign_group(const numa_machine *machine, const size_t *pages, group g, bool may_move) {
    const bit_mask *allowed = &g.first->allowed;
    cpu_counts c;
    count_cpus(machine, allowed, &c);
    const int node = machine->node_of_cpu[mask_next(allowed, 0)];
    const bool on_one_node = c.cpus[node] == c.all_cpus;
    if (on_one_node || !may_move) {
        for (size_t i = 0; i < g.threads; i++)
            g.assignments[i] = (assignment){NO_RANK, on_one_node ? node : NO_NODE, ANY_CORE, false};
        return;
    }
    /* Only a team that takes every core is bound to cores: smaller ones in other processes would
     * all pick the same. Inside a node, the kernel spreads threads over the cores itself. */
    if (g.threads == c.all_cores)
        spread_over_cores(machine, &c.core_leaders, g.assignments);
    else if (g.threads == c.all_cpus)
        spread_over_cores(machine, allowed, g.assignments);
    else
        spread_over_nodes(machine, &c, pages, g);
    keep_first_at_home(machine, g);
}

static size_t group_end(const sighting *seen, size_t first, size_t threads) {
    size_t end = first + 1;
    while (end < threads && masks_equal(&seen[end].allowed, &seen[first].allowed))
        end++;
    return end;
}

/* The CPUs that more than one group may use. */
static void find_contested(const sighting *seen, size_t threads, bit_mask *contested) {
    bit_mask used = {{0}};
    *contested = used;
    for (size_t first = 0; first < threads; first = group_end(seen, first, threads)) {
        for (size_t w = 0; w < MASK_WORDS; w++) {
            contested->words[w] |= used.words[w] & seen[first].allowed.words[w];
            used.words[w] |= seen[first].allowed.words[w];
        }
    }
}

static bool intersect(const bit_mask *a, const bit_mask *b) {
    unsigned long common = 0;
    for (size_t w = 0; w < MASK_WORDS; w++)
        common |= a->words[w] & b->words[w];
    return common != 0;
}

static size_t next_on_node(const assignment *assignments, size_t threads, size_t from, int node) {
    while (from < threads && assignments[from].node != node)
        from++;
    return from;
}

/* Greedily: the stripes that lie most clearly on one node are the first to get its threads. */
static void choose_ranks(size_t nodes, const sighting *seen, size_t threads,
                         assignment *assignments) {
    bool taken[VQSORT_MAX_THREADS] = {false};
    size_t waiting[MAX_NODES]; /* each node's first thread without a rank */
    for (size_t node = 0; node < nodes; node++)
        waiting[node] = next_on_node(assignments, threads, 0, (int)node);
    for (int pages = SAMPLED_PAGES; pages >= 0; pages--) {
        for (size_t rank = 0; rank < threads; rank++) {
            for (size_t node = 0; node < nodes && !taken[rank]; node++) {
                if (seen[rank].pages[node] < pages || waiting[node] == threads)
                    continue;
                assignments[waiting[node]].rank = rank;
                taken[rank] = true;
                waiting[node] = next_on_node(assignments, threads, waiting[node] + 1, (int)node);
            }
        }
    }
    for (size_t thread = 0, rank = 0; thread < threads; thread++) {
        for (; assignments[thread].rank == NO_RANK; rank++)
            assignments[thread].rank = taken[rank] ? NO_RANK : rank;
    }
}

void vqsort_plan(const numa_machine *machine, plan_rules rules, const sighting *seen,
                 size_t threads, assignment *assignments) {
    size_t pages[MAX_NODES] = {0};
    for (size_t stripe = 0; stripe < threads && !rules.pages_follow; stripe++) {
        for (size_t node = 0; node < machine->node_count; node++)
            pages[node] += seen[stripe].pages[node];
    }
    bit_mask contested;
    find_contested(seen, threads, &contested);
    for (size_t first = 0, end; first < threads; first = end) {
        end = group_end(seen, first, threads);
        assign_group(machine, pages, (group){seen + first, assignments + first, end - first},
                     !rules.crowded && !intersect(&seen[first].allowed, &contested));
    }
    choose_ranks(machine->node_count, seen, threads, assignments);
}

void vqsort_cpus_of_assignment(const numa_machine *machine, const bit_mask *allowed,
                               assignment place, bit_mask *cpus) {
    *cpus = (bit_mask){{0}};
    for (size_t cpu = 0; (cpu = mask_next(allowed, cpu)) < MAX_CPUS; cpu++) {
        if (machine->node_of_cpu[cpu] == place.node &&
            (place.core == ANY_CORE || machine->core_of_cpu[cpu] == place.core))
            mask_add(cpus, cpu);
    }
}
