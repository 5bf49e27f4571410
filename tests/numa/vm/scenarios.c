/* "plain" has CPUs 0 and 1 on node 0, and 2 and 3 on node 1.
 * "odd" has CPU 0 on node 0, and 1 and 2 on node 1; node 2 is only CPU 3, node 3 only memory. */
#include "scenarios.h"

#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <numaif.h>
#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include "inputs.h"
#include "reference.h"
#include "witness.h"

enum { HALF = KEY_COUNT / 2, SMALL_STACK_BYTES = 64 * 1024 };

static vqsort_options team_of(int threads, vqsort_placement placement) {
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = threads;
    options.placement = placement;
    return options;
}

static testimony sort(int64_t *keys, int threads) {
    return witness_sort(keys, team_of(threads, VQSORT_PLACEMENT_AUTO));
}

static bool is_local(testimony t) {
    return t.local_keys >= 90 && t.local_buffers == 100 && t.unplaced_threads == 0;
}

static bool did_nothing(testimony t, int threads) {
    return t.bindings == 0 && t.numa_calls == 0 && t.unplaced_threads == threads;
}

static int64_t *allocate_keys(vqsort_spread spread) {
    int64_t *keys = vqsort_alloc(KEY_BYTES, spread);
    REQUIRE(keys != NULL);
    return memset(keys, 1, KEY_BYTES);
}

static bool is_blocked(const int64_t *keys) {
    return keys_on_node(keys, 0, HALF, 0) == HALF && keys_on_node(keys, HALF, KEY_COUNT, 1) == HALF;
}

static void blocked_keys(void) {
    int64_t *keys = allocate_keys(VQSORT_BLOCKED);
    REQUIRE(is_blocked(keys));
    REQUIRE(read_field("/proc/self/smaps_rollup", "AnonHugePages:") == KEY_BYTES / 1024);
    /* First, as threads stay where a sort left them; and too many to be well placed by luck. */
    const testimony off = witness_sort(keys, team_of(MOST_THREADS, VQSORT_PLACEMENT_OFF));
    vqsort_release_memory();
    const testimony on = sort(keys, MOST_THREADS);
    REQUIRE(did_nothing(off, MOST_THREADS) && is_local(on) && on.local_keys > off.local_keys);
    REQUIRE(on.bindings > 0 && on.numa_calls > 0 && on.allocations > 0);
    REQUIRE(is_local(sort(keys, 4)));
    REQUIRE(is_local(sort(keys_on(1, 0), 2)));
}

static void interleaved_keys(void) {
    int64_t *keys = allocate_keys(VQSORT_INTERLEAVED);
    REQUIRE(keys_on_node(keys, 0, HALF, 0) == HALF / 2);
    REQUIRE(keys_on_node(keys, 0, KEY_COUNT, 1) == HALF);
    const testimony t = sort(keys, 2);
    REQUIRE(t.threads_on[0] == 1 && t.threads_on[1] == 1 && t.local_buffers == 100);
}

static void *migrate(void *keys) {
    const testimony t = witness_sort(keys, team_of(4, VQSORT_PLACEMENT_MIGRATE));
    REQUIRE(is_local(t) && t.migrated_pages > 0);
    return NULL;
}

static void keys_on_one_node(void) {
    int64_t *keys = keys_on(1, 1);
    const testimony t = sort(keys, 4);
    REQUIRE(t.threads_on[0] == 2 && t.threads_on[1] == 2 && t.local_buffers == 100);
    pthread_attr_t small;
    pthread_t caller;
    REQUIRE(!pthread_attr_init(&small) && !pthread_attr_setstacksize(&small, SMALL_STACK_BYTES));
    REQUIRE(!pthread_create(&caller, &small, migrate, keys) && !pthread_join(caller, NULL));
    int policy;
    REQUIRE(get_mempolicy(&policy, NULL, 0, keys + HALF, MPOL_F_ADDR) == 0 &&
            policy == MPOL_DEFAULT);
}

static void reused_workspace(void) {
    vqsort_options options = team_of(2, VQSORT_PLACEMENT_AUTO);
    options.workspace = vqsort_workspace_create(2);
    for (int node = 0; node < 2; node++) {
        const testimony t = witness_sort(keys_on(node, node), options);
        REQUIRE(is_local(t) && t.threads_on[node] == 2 && t.allocations == 0);
    }
    const long before = read_field("/proc/self/status", "VmSize:");
    vqsort_workspace_destroy(options.workspace);
    REQUIRE(before - read_field("/proc/self/status", "VmSize:") > 2048);
}

static void bound_by_openmp(void) {
    REQUIRE(is_blocked(allocate_keys(VQSORT_BLOCKED)));
    const testimony t = sort(keys_on(1, 0), 4);
    REQUIRE(is_local(t) && t.bindings == 0);
    /* The caller does not have rank 0 here, which other calls must not mind either. */
    uint64_t state = 1;
    const void *keys = generate(HALF, VQSORT_I32, SHAPE_CLUSTERED, &state);
    size_t *indices = (size_t *)keys_on(1, 0) + HALF / 2;
    REQUIRE(vqsort_argsort(keys, HALF, indices, VQSORT_I32, NULL) == VQSORT_OK);
    REQUIRE(is_stable_order(keys, HALF, sizeof(int32_t), indices, VQSORT_I32, NULL));
}

static void fewer_threads_than_places(void) {
    omp_set_num_threads(2);
    const int64_t *keys = allocate_keys(VQSORT_BLOCKED);
    REQUIRE(omp_get_proc_bind() == omp_proc_bind_spread
                ? is_blocked(keys)
                : keys_on_node(keys, 0, KEY_COUNT, 0) == KEY_COUNT);
}

static void confine_to(int first_cpu, int second_cpu) {
    cpu_set_t cpus;
    CPU_ZERO(&cpus);
    CPU_SET(first_cpu, &cpus);
    CPU_SET(second_cpu, &cpus);
    REQUIRE(sched_setaffinity(0, sizeof cpus, &cpus) == 0);
}

/* What likwid-pin leaves of the caller's mask once a thread has started. */
static void pinned_by_likwid(void) {
    confine_to(0, 0);
    REQUIRE(is_blocked(allocate_keys(VQSORT_BLOCKED)));
    omp_set_num_threads(2);
    REQUIRE(keys_on_node(allocate_keys(VQSORT_BLOCKED), 0, KEY_COUNT, 0) == KEY_COUNT);
}

static void require_cpus_1_and_2(void) {
    const testimony t = sort(allocate_keys(VQSORT_BLOCKED), 4);
    REQUIRE(is_local(t) && t.cpus == 0x6);
}

static void taskset_across_nodes(void) {
    confine_to(1, 2);
    require_cpus_1_and_2();
}

static void taskset_on_one_node(void) {
    confine_to(2, 3);
    REQUIRE(keys_on_node(allocate_keys(VQSORT_BLOCKED), 0, KEY_COUNT, 1) == KEY_COUNT);
    const testimony t = sort(keys_on(0, 0), 2);
    REQUIRE(t.cpus == 0xC && t.bindings == 0 && t.local_buffers == 100);
}

static void enter_cpuset(const char *cpus, const char *nodes) {
    write_setting("/sys/fs/cgroup/cgroup.subtree_control", "+cpuset");
    REQUIRE(mkdir("/sys/fs/cgroup/job", 0700) == 0 || errno == EEXIST);
    write_setting("/sys/fs/cgroup/job/cpuset.cpus", cpus);
    write_setting("/sys/fs/cgroup/job/cpuset.mems", nodes);
    write_setting("/sys/fs/cgroup/job/cgroup.procs", "0");
}

static void cpuset_across_nodes(void) {
    enter_cpuset("1-2", "0-1");
    require_cpus_1_and_2();
}

/* To hwloc this is a machine with one node. */
static void cpuset_on_one_node(void) {
    enter_cpuset("2-3", "1");
    const testimony t = sort(allocate_keys(VQSORT_BLOCKED), 2);
    REQUIRE(did_nothing(t, 2) && t.allocations == 1);
}

static void bound_memory(void) {
    const unsigned long node_1 = 2;
    REQUIRE(set_mempolicy(MPOL_BIND, &node_1, NODES + 1) == 0);
    int64_t *keys = allocate_keys(VQSORT_BLOCKED);
    const testimony t = witness_sort(keys, team_of(4, VQSORT_PLACEMENT_MIGRATE));
    REQUIRE(keys_on_node(keys, 0, KEY_COUNT, 1) == KEY_COUNT && t.buffer_pages[0] == 0);
}

static void enclosing_region(void) {
    int64_t *keys = keys_on(0, 0);
#pragma omp parallel num_threads(2)
#pragma omp single
    REQUIRE(sort(keys, 2).bindings == 0);
}

static pthread_barrier_t meeting;

static void meet_twice(void) {
    pthread_barrier_wait(&meeting);
    pthread_barrier_wait(&meeting);
}

static void pause_once(const vqsort_event *event, void *context) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)event, (void)context;
    pthread_once(&once, meet_twice);
}

static void *sort_with_a_pause(void *keys) {
    vqsort_options options = team_of(2, VQSORT_PLACEMENT_AUTO);
    options.observer = pause_once;
    REQUIRE(vqsort_sort(keys, KEY_COUNT, VQSORT_I64, &options) == VQSORT_OK);
    return NULL;
}

static void two_calls_at_once(void) {
    pthread_t other;
    REQUIRE(pthread_barrier_init(&meeting, NULL, 2) == 0);
    REQUIRE(pthread_create(&other, NULL, sort_with_a_pause, keys_on(0, 0)) == 0);
    pthread_barrier_wait(&meeting);
    int64_t *keys = keys_on(0, 0);
    REQUIRE(sort(keys, 2).bindings == 0);
    pthread_barrier_wait(&meeting);
    REQUIRE(pthread_join(other, NULL) == 0 && is_local(sort(keys, 2)));
}

/* As a container does. With `only_own`, a call that names its process or thread still works. */
static void refuse(unsigned call, bool only_own) {
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, call, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, 0, 0, only_own),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    const struct sock_fprog filter = {sizeof rules / sizeof *rules, rules};
    REQUIRE(setenv("VQSORT_TRUST_SECCOMP", "1", 1) == 0);
    REQUIRE(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0);
}

static void require_no_placement(void) {
    const testimony t =
        witness_sort(allocate_keys(VQSORT_BLOCKED), team_of(4, VQSORT_PLACEMENT_MIGRATE));
    REQUIRE(t.unplaced_threads == 4 && t.cpus == 0xF && t.migrated_pages == 0);
}

static void refused_page_lookup(void) {
    refuse(SYS_move_pages, true);
    require_no_placement();
}

static void refused_binding(void) {
    refuse(SYS_sched_setaffinity, false);
    require_no_placement();
}

static void refused_mask_lookup(void) {
    refuse(SYS_sched_getaffinity, true);
    require_no_placement();
}

/* First touch is enough. */
static void refused_policies(void) {
    int64_t *keys = keys_on(1, 0);
    refuse(SYS_mbind, false);
    refuse(SYS_get_mempolicy, false);
    vqsort_free(allocate_keys(VQSORT_INTERLEAVED));
    REQUIRE(is_local(sort(keys, 4)));
}

static void broken_topology(void) {
    topology_is_broken = true;
    REQUIRE(did_nothing(sort(allocate_keys(VQSORT_BLOCKED), 4), 4));
}

static void node_without_memory(void) {
    int64_t *keys = allocate_keys(VQSORT_BLOCKED);
    const size_t first = keys_on_node(keys, 0, KEY_COUNT, 0);
    REQUIRE(100 * first / KEY_COUNT == 33 &&
            first + keys_on_node(keys, 0, KEY_COUNT, 1) == KEY_COUNT);
    REQUIRE(is_local(sort(keys, 3)));
    const testimony t = witness_sort(keys, team_of(4, VQSORT_PLACEMENT_MIGRATE));
    REQUIRE(t.cpus == 0xF && t.threads_on[0] == 1 && t.threads_on[1] == 2);
}

static void node_without_cpus(void) {
    int64_t *keys = keys_on(3, 3);
    const testimony t = sort(keys, 3);
    REQUIRE(t.cpus == 0x7 && t.local_keys == 0 && t.local_buffers == 100);
    REQUIRE(is_local(witness_sort(keys, team_of(3, VQSORT_PLACEMENT_MIGRATE))));
}

/* As numactl --preferred=3 and --interleave=0,3 ask. */
static void policy_for_memory_without_cpus(void) {
    const unsigned long preferred = 8, interleaved = 9;
    REQUIRE(set_mempolicy(MPOL_PREFERRED, &preferred, NODES + 1) == 0);
    int64_t *keys = allocate_keys(VQSORT_BLOCKED);
    witness_sort(keys, team_of(3, VQSORT_PLACEMENT_MIGRATE));
    REQUIRE(keys_on_node(keys, 0, KEY_COUNT, 3) == KEY_COUNT);
    REQUIRE(set_mempolicy(MPOL_INTERLEAVE, &interleaved, NODES + 1) == 0);
    keys = allocate_keys(VQSORT_BLOCKED);
    witness_sort(keys, team_of(3, VQSORT_PLACEMENT_MIGRATE));
    REQUIRE(keys_on_node(keys, 0, KEY_COUNT, 3) == HALF);
}

const scenario scenarios[] = {
    {"plain", "blocked keys", blocked_keys, NULL},
    {"plain", "interleaved keys", interleaved_keys, NULL},
    {"plain", "keys on one node, then migrated", keys_on_one_node, NULL},
    {"plain", "a reused workspace", reused_workspace, NULL},
    {"plain", "OMP_PROC_BIND", bound_by_openmp, "OMP_PROC_BIND=close"},
    {"plain", "close, on fewer threads than places", fewer_threads_than_places,
     "OMP_PROC_BIND=close"},
    {"plain", "spread, on fewer threads than places", fewer_threads_than_places,
     "OMP_PROC_BIND=spread"},
    {"plain", "likwid's list of CPUs", pinned_by_likwid, "LIKWID_PIN=1,2,3,0"},
    {"plain", "taskset across nodes", taskset_across_nodes, NULL},
    {"plain", "taskset on one node", taskset_on_one_node, NULL},
    {"plain", "a cpuset across nodes", cpuset_across_nodes, NULL},
    {"plain", "a cpuset on one node", cpuset_on_one_node, NULL},
    {"plain", "memory bound to one node", bound_memory, NULL},
    {"plain", "inside a parallel region", enclosing_region, "OMP_MAX_ACTIVE_LEVELS=2"},
    {"plain", "two calls at once", two_calls_at_once, NULL},
    {"plain", "move_pages refused", refused_page_lookup, NULL},
    {"plain", "sched_setaffinity refused", refused_binding, NULL},
    {"plain", "sched_getaffinity refused", refused_mask_lookup, NULL},
    {"plain", "mbind and get_mempolicy refused", refused_policies, NULL},
    {"plain", "a failed topology load", broken_topology, NULL},
    {"plain", "the kernel's NUMA balancing", with_balancing, NULL},
    {"odd", "a node without memory", node_without_memory, NULL},
    {"odd", "a node without CPUs", node_without_cpus, NULL},
    {"odd", "a policy for memory without CPUs", policy_for_memory_without_cpus, NULL},
    {NULL, NULL, NULL, NULL},
};
