/* The plan, on hwloc's synthetic topologies. Expectations come from hwloc's own view of them. */
#include <hwloc.h>
#include <stdlib.h>
#include <string.h>

#include "inputs.h"
#include "knobs.h"
#include "par/machine/plan.h"
#include "reference.h"
#include "run_suite.h"

static const char *const topologies[] = {
    "pack:2 numa:1 core:2 pu:1",
    "pack:2 numa:1 core:16 pu:2(indexes=2*32:1*2)", /* siblings far apart, as on Intel's machines */
    "pack:3 numa:1 core:5 pu:1",
    "pack:2 numa:4 core:16 pu:2",
    "pack:4 numa:1(indexes=7,2,5,0) core:6 pu:4",
    "pack:8 numa:1 core:32 pu:2",
};
enum { TOPOLOGY_COUNT = sizeof topologies / sizeof *topologies };

static hwloc_topology_t topology;
static numa_machine machine;
static sighting seen[VQSORT_MAX_THREADS];
static assignment assignments[VQSORT_MAX_THREADS];
static size_t threads;
static plan_rules rules;

static void unload(void) {
    if (topology)
        hwloc_topology_destroy(topology);
    topology = NULL;
}

static bool load(const char *description) {
    unload();
    rules = (plan_rules){false, false};
    ck_assert_int_eq(hwloc_topology_init(&topology), 0);
    ck_assert_int_eq(hwloc_topology_set_synthetic(topology, description), 0);
    ck_assert_int_eq(hwloc_topology_load(topology), 0);
    return vqsort_describe_machine(topology, &machine);
}

static size_t count_of(hwloc_obj_type_t type) {
    const int count = hwloc_get_nbobjs_by_type(topology, type);
    if (count < 1)
        abort();
    return (size_t)count;
}

static hwloc_obj_t object(hwloc_obj_type_t type, size_t index) {
    return hwloc_get_obj_by_type(topology, type, (unsigned)index);
}

static void allow(size_t thread, hwloc_const_cpuset_t cpus) {
    seen[thread].allowed = (bit_mask){{0}};
    for (int cpu = -1; (cpu = hwloc_bitmap_next(cpus, cpu)) >= 0;)
        mask_add(&seen[thread].allowed, (size_t)cpu);
    seen[thread].cpu = (size_t)hwloc_bitmap_first(cpus);
}

/* Threads that may run anywhere, and keys whose pages are yet to be touched. */
static void start_team(size_t size) {
    threads = size;
    memset(seen, 0, size * sizeof *seen);
    for (size_t t = 0; t < size; t++)
        allow(t, hwloc_topology_get_topology_cpuset(topology));
}

/* The array is cut into equal runs, and run i lies on node (first + i * step) % nodes. */
static void lay_pages(size_t runs, size_t first, size_t step) {
    const size_t samples = threads * SAMPLED_PAGES, nodes = count_of(HWLOC_OBJ_NUMANODE);
    for (size_t i = 0; i < samples; i++) {
        const hwloc_obj_t node =
            object(HWLOC_OBJ_NUMANODE, (first + i * runs / samples * step) % nodes);
        seen[i / SAMPLED_PAGES].pages[machine.node_of_memory[node->os_index]]++;
    }
}

static bit_mask cpus_of(size_t thread) {
    bit_mask cpus = seen[thread].allowed;
    if (assignments[thread].moves)
        vqsort_cpus_of_assignment(&machine, &seen[thread].allowed, assignments[thread], &cpus);
    return cpus;
}

static bool runs_inside(size_t thread, hwloc_obj_t place) {
    const bit_mask cpus = cpus_of(thread);
    for (size_t cpu = 0; (cpu = mask_next(&cpus, cpu)) < MAX_CPUS; cpu++) {
        if (!hwloc_bitmap_isset(place->cpuset, (unsigned)cpu))
            return false;
    }
    return true;
}

static size_t threads_inside(hwloc_obj_type_t type, size_t index) {
    size_t count = 0;
    for (size_t t = 0; t < threads; t++)
        count += runs_inside(t, object(type, index));
    return count;
}

static bool is_valid_assignment(size_t thread) {
    const bit_mask cpus = cpus_of(thread);
    for (size_t w = 0; w < MAX_CPUS / MASK_WORD_BITS; w++) {
        if (cpus.words[w] & ~seen[thread].allowed.words[w])
            return false;
    }
    const int node = assignments[thread].node == NO_NODE
                         ? NO_NODE
                         : machine.nodes[assignments[thread].node].os_index;
    return mask_next(&cpus, 0) < MAX_CPUS &&
           (node == NO_NODE ||
            runs_inside(thread, hwloc_get_numanode_obj_by_os_index(topology, (unsigned)node)));
}

/* Checks what holds for every plan. */
static void plan(void) {
    vqsort_plan(&machine, rules, seen, threads, assignments);
    size_t ranks[VQSORT_MAX_THREADS];
    bool valid = true;
    for (size_t t = 0; t < threads; t++) {
        ranks[t] = assignments[t].rank;
        valid = valid && is_valid_assignment(t);
    }
    ck_assert(valid && is_permutation(ranks, threads));
}

static bool all_stripes_are_local(void) {
    size_t local = 0;
    for (size_t t = 0; t < threads; t++)
        local += assignments[t].node == NO_NODE
                     ? 0
                     : seen[assignments[t].rank].pages[assignments[t].node];
    return local == threads * SAMPLED_PAGES;
}

static size_t moved_threads(void) {
    size_t moved = 0;
    for (size_t t = 0; t < threads; t++)
        moved += assignments[t].moves;
    return moved;
}

static void expect_in_each(hwloc_obj_type_t type, size_t count) {
    for (size_t i = 0; i < count_of(type); i++)
        ck_assert_uint_eq(threads_inside(type, i), count);
}

START_TEST(blocked_keys_are_all_local) {
    ck_assert(load(topologies[_i]));
    const size_t nodes = count_of(HWLOC_OBJ_NUMANODE), cpus = count_of(HWLOC_OBJ_PU);
    const size_t sizes[] = {nodes, count_of(HWLOC_OBJ_CORE), cpus, cpus + nodes, 2 * cpus};
    for (size_t i = 0; i < 2 * sizeof sizes / sizeof *sizes; i++) {
        start_team(sizes[i / 2]);
        lay_pages(nodes, i, i % 2 ? nodes - 1 : 1);
        plan();
        ck_assert(all_stripes_are_local());
        expect_in_each(HWLOC_OBJ_NUMANODE, threads / nodes);
    }
}

START_TEST(only_a_full_team_is_bound_to_cores) {
    ck_assert(load(topologies[_i]));
    const size_t cores = count_of(HWLOC_OBJ_CORE);
    const size_t sizes[] = {cores - 1, cores, count_of(HWLOC_OBJ_PU)};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        start_team(sizes[i]);
        lay_pages(1, 1, 0);
        plan();
        expect_in_each(HWLOC_OBJ_CORE, threads / cores);
    }
}

START_TEST(keys_on_one_node_fill_its_cores_and_no_more) {
    ck_assert(load(topologies[_i]));
    const size_t nodes = count_of(HWLOC_OBJ_NUMANODE), cores = count_of(HWLOC_OBJ_CORE) / nodes;
    for (size_t others = 0; others < 2; others++) {
        start_team(cores + others * (nodes - 1));
        lay_pages(1, 1, 0);
        plan();
        for (size_t node = 0; node < nodes; node++)
            ck_assert_uint_eq(threads_inside(HWLOC_OBJ_NUMANODE, node), node == 1 ? cores : others);
    }
}

START_TEST(interleaved_untouched_or_migrating_keys_spread_the_team) {
    ck_assert(load(topologies[_i]));
    const size_t nodes = count_of(HWLOC_OBJ_NUMANODE);
    for (int layout = 0; layout < 3; layout++) {
        start_team(nodes);
        if (layout > 0)
            lay_pages(threads * SAMPLED_PAGES, 0, layout == 1);
        rules.pages_follow = layout == 2;
        plan();
        expect_in_each(HWLOC_OBJ_NUMANODE, 1);
    }
}

START_TEST(threads_follow_the_share_of_pages) {
    ck_assert(load("pack:2 numa:1 core:16 pu:2"));
    start_team(12);
    for (size_t stripe = 0; stripe < threads; stripe++)
        seen[stripe].pages[stripe % 4 != 0] = SAMPLED_PAGES;
    plan();
    ck_assert_uint_eq(threads_inside(HWLOC_OBJ_NUMANODE, 1), 9);
    ck_assert(all_stripes_are_local());
}

START_TEST(bound_threads_stay_and_swap_stripes) {
    ck_assert(load(topologies[_i]));
    const size_t nodes = count_of(HWLOC_OBJ_NUMANODE);
    start_team(count_of(HWLOC_OBJ_PU));
    for (size_t t = 0; t < threads; t++)
        allow(t, object(HWLOC_OBJ_PU, t % nodes * (threads / nodes) + t / nodes)->cpuset);
    lay_pages(nodes, 1, 1);
    plan();
    ck_assert_uint_eq(moved_threads(), 0);
    ck_assert(all_stripes_are_local());
}

START_TEST(threads_bound_to_a_socket_spread_over_its_nodes) {
    ck_assert(load("pack:2 numa:4 core:16 pu:2"));
    start_team(32);
    for (size_t t = 0; t < threads; t++)
        allow(t, object(HWLOC_OBJ_PACKAGE, t / 16)->cpuset);
    lay_pages(8, 3, 1);
    plan();
    ck_assert(all_stripes_are_local());
}

START_TEST(nothing_moves_where_others_may_want_the_same_cpus) {
    ck_assert(load(topologies[_i]));
    start_team(count_of(HWLOC_OBJ_CORE));
    rules.crowded = true;
    plan();
    ck_assert_uint_eq(moved_threads(), 0);
    rules.crowded = false;
    allow(0, object(HWLOC_OBJ_PU, 0)->cpuset);
    plan();
    ck_assert_uint_eq(moved_threads(), 0);
}

START_TEST(the_caller_keeps_its_node) {
    ck_assert(load(topologies[_i]));
    const size_t nodes = count_of(HWLOC_OBJ_NUMANODE);
    start_team(nodes);
    const hwloc_obj_t last = object(HWLOC_OBJ_NUMANODE, nodes - 1);
    seen[0].cpu = (size_t)hwloc_bitmap_last(last->cpuset);
    plan();
    ck_assert(runs_inside(0, last));
}

static size_t allowed_inside(hwloc_const_cpuset_t allowed, hwloc_obj_t node,
                             hwloc_obj_type_t type) {
    size_t count = 0;
    for (hwloc_obj_t o = NULL;
         (o = hwloc_get_next_obj_covering_cpuset_by_type(topology, allowed, type, o));)
        count += (size_t)hwloc_bitmap_intersects(o->cpuset, node->cpuset);
    return count;
}

/* No node has more threads than cores, or CPUs, while another has some to spare. */
static void expect_no_doubling(hwloc_const_cpuset_t allowed, hwloc_obj_type_t type) {
    bool spare = false, doubled = false;
    for (size_t node = 0; node < count_of(HWLOC_OBJ_NUMANODE); node++) {
        const size_t places = allowed_inside(allowed, object(HWLOC_OBJ_NUMANODE, node), type);
        const size_t present = threads_inside(HWLOC_OBJ_NUMANODE, node);
        spare = spare || present < places;
        doubled = doubled || present > places;
    }
    ck_assert(!(spare && doubled));
}

START_TEST(any_mask_team_and_layout_gives_an_even_load) {
    ck_assert(load(topologies[_i]));
    uint64_t state = (uint64_t)_i;
    const size_t cpus = count_of(HWLOC_OBJ_PU), nodes = count_of(HWLOC_OBJ_NUMANODE);
    hwloc_bitmap_t allowed = hwloc_bitmap_alloc();
    for (size_t round = scaled(60); round > 0; round--) {
        hwloc_bitmap_zero(allowed);
        for (size_t picks = 1 + random_index(&state, 2 * cpus); picks > 0; picks--)
            hwloc_bitmap_set(allowed, (unsigned)random_index(&state, cpus));
        start_team(2 + random_index(&state, cpus));
        for (size_t t = 0; t < threads; t++)
            allow(t, allowed);
        lay_pages(1 + random_index(&state, 2 * nodes), round, random_index(&state, nodes));
        plan();
        expect_no_doubling(allowed, HWLOC_OBJ_CORE);
        expect_no_doubling(allowed, HWLOC_OBJ_PU);
    }
    hwloc_bitmap_free(allowed);
}

START_TEST(memory_without_cpus_counts_for_its_neighbour) {
    /* Each package has two kinds of memory, and a third belongs to no package. */
    ck_assert(load("[numa(memory=1GB)] pack:2 [numa(memory=1GB)] [numa(memory=1GB)] core:4 pu:1"));
    ck_assert_uint_eq(machine.node_count, 2 + 1);
    for (size_t i = 0; i < count_of(HWLOC_OBJ_NUMANODE); i++) {
        const hwloc_obj_t node = object(HWLOC_OBJ_NUMANODE, i);
        const bool attached = node->parent->type == HWLOC_OBJ_PACKAGE;
        ck_assert_int_eq(machine.node_of_memory[node->os_index],
                         attached ? (int)node->parent->logical_index : NO_NODE);
    }
}

static bool remove_memory(size_t node) {
    object(HWLOC_OBJ_NUMANODE, node)->attr->numanode.local_memory = 0;
    return vqsort_describe_machine(topology, &machine);
}

START_TEST(cpus_without_memory_are_used_last) {
    ck_assert(load("pack:3 numa:1 core:4 pu:1") && remove_memory(0));
    for (size_t extra = 0; extra <= 4; extra++) {
        start_team(8 + extra);
        plan();
        ck_assert_uint_eq(threads_inside(HWLOC_OBJ_NUMANODE, 0), extra);
    }
    ck_assert(!remove_memory(1));
}

START_TEST(cpus_unknown_to_the_topology_are_used_too) {
    ck_assert(load("pack:2 numa:1 core:2 pu:1"));
    start_team(5);
    for (size_t t = 0; t < threads; t++)
        mask_add(&seen[t].allowed, MAX_CPUS - 1);
    plan();
    expect_in_each(HWLOC_OBJ_NUMANODE, 2);
}

START_TEST(other_machines_are_not_placed) {
    ck_assert(!load("pack:2 core:8 pu:2"));
    ck_assert(!load("pack:1 [numa(memory=1GB)] [numa(memory=1GB)] core:8 pu:2"));
    ck_assert(load("numa:63 pu:1"));
    ck_assert(!load("numa:64 pu:1"));
    ck_assert(!load("numa:2(indexes=0,1024) pu:1"));
    ck_assert(!load("numa:2 pu:1(indexes=0,4096)"));
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, NULL, unload);
    tcase_add_loop_test(tests, blocked_keys_are_all_local, 0, TOPOLOGY_COUNT);
    tcase_add_loop_test(tests, only_a_full_team_is_bound_to_cores, 0, TOPOLOGY_COUNT);
    tcase_add_loop_test(tests, keys_on_one_node_fill_its_cores_and_no_more, 0, TOPOLOGY_COUNT);
    tcase_add_loop_test(tests, interleaved_untouched_or_migrating_keys_spread_the_team, 0,
                        TOPOLOGY_COUNT);
    tcase_add_test(tests, threads_follow_the_share_of_pages);
    tcase_add_loop_test(tests, bound_threads_stay_and_swap_stripes, 0, TOPOLOGY_COUNT);
    tcase_add_test(tests, threads_bound_to_a_socket_spread_over_its_nodes);
    tcase_add_loop_test(tests, nothing_moves_where_others_may_want_the_same_cpus, 0,
                        TOPOLOGY_COUNT);
    tcase_add_loop_test(tests, the_caller_keeps_its_node, 0, TOPOLOGY_COUNT);
    tcase_add_loop_test(tests, any_mask_team_and_layout_gives_an_even_load, 0, TOPOLOGY_COUNT);
    tcase_add_test(tests, memory_without_cpus_counts_for_its_neighbour);
    tcase_add_test(tests, cpus_without_memory_are_used_last);
    tcase_add_test(tests, cpus_unknown_to_the_topology_are_used_too);
    tcase_add_test(tests, other_machines_are_not_placed);
}
