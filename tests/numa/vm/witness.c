#include "witness.h"

#include <hwloc.h>
#include <numaif.h>
#include <omp.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "inputs.h"
#include "pace.h"
#include "reference.h"
#include "seq/numbers.h"
#include "seq/tuning.h"

enum { PAGE = 4096, KEYS_PER_PAGE = PAGE / sizeof(int64_t), KEY_PAGES = KEY_BYTES / PAGE };

void fail(const char *text, const char *file, int line) {
    printf("%s:%d: failed: %s\n", file, line, text);
    exit(EXIT_FAILURE);
}

long read_field(const char *path, const char *name) {
    FILE *file = fopen(path, "r");
    REQUIRE(file != NULL);
    char line[256];
    while (fgets(line, sizeof line, file) && strncmp(line, name, strlen(name)) != 0)
        continue;
    REQUIRE(!feof(file) && fclose(file) == 0);
    return strtol(line + strlen(name), NULL, 10);
}

void write_setting(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    REQUIRE(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

/* The linker sends the library's calls here. Those of libnuma and OpenMP go straight to libc. */
static _Atomic size_t bindings, numa_calls, allocations;
static _Thread_local bool making_way; /* for the leader, which binds nothing */
bool topology_is_broken;

/* NOLINTBEGIN(bugprone-reserved-identifier): the names that ld --wrap prescribes. */
int __real_hwloc_topology_load(hwloc_topology_t topology);
int __real_sched_setaffinity(pid_t thread, size_t size, const cpu_set_t *cpus);
long __real_syscall(long number, ...);
void *__real_malloc(size_t bytes);
void __real_vqsort_make_way(int cpu, int threads);

int __wrap_hwloc_topology_load(hwloc_topology_t topology) {
    return topology_is_broken ? -1 : __real_hwloc_topology_load(topology);
}

int __wrap_sched_setaffinity(pid_t thread, size_t size, const cpu_set_t *cpus) {
    cpu_set_t old;
    if (!making_way)
        bindings += sched_getaffinity(gettid(), sizeof old, &old) != 0 || !CPU_EQUAL(&old, cpus);
    return __real_sched_setaffinity(thread, size, cpus);
}

void __wrap_vqsort_make_way(int cpu, int threads) {
    making_way = true;
    __real_vqsort_make_way(cpu, threads);
    making_way = false;
}

long __wrap_syscall(long number, long a, long b, long c, long d, long e, long f) {
    numa_calls += number != SYS_gettid && number != SYS_futex;
    return __real_syscall(number, a, b, c, d, e, f);
}

void *__wrap_malloc(size_t bytes) {
    allocations++;
    return __real_malloc(bytes);
}

/* This trial belongs to the allocations of hwloc and the OpenMP runtime, which are not counted. */
bool __wrap_vqsort_heap_has_room(size_t bytes) {
    (void)bytes;
    return true;
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* These two name their process or thread, where the library says 0: a filter can tell them apart.
 */
static int node_of_page(const void *address) {
    int node;
    REQUIRE(move_pages(getpid(), 1, (void **)&address, NULL, &node, 0) == 0 && node < NODES);
    return node;
}

static unsigned own_mask(void) {
    cpu_set_t cpus;
    REQUIRE(sched_getaffinity(gettid(), sizeof cpus, &cpus) == 0);
    unsigned mask = 0;
    for (unsigned cpu = 0; cpu < 32; cpu++)
        mask |= CPU_ISSET(cpu, &cpus) ? 1U << cpu : 0;
    return mask;
}

size_t keys_on_node(const int64_t *keys, size_t first, size_t end, int node) {
    size_t count = 0;
    for (size_t next; first < end; first = next) {
        next = min_size((first / KEYS_PER_PAGE + 1) * KEYS_PER_PAGE, end);
        count += node_of_page(keys + first) == node ? next - first : 0;
    }
    return count;
}

int64_t *keys_on(int first_node, int second_node) {
    char *keys = mmap(NULL, KEY_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    REQUIRE(keys != MAP_FAILED);
    const unsigned long first = 1UL << first_node, second = 1UL << second_node;
    REQUIRE(mbind(keys, KEY_BYTES / 2, MPOL_BIND, &first, NODES + 1, 0) == 0);
    REQUIRE(mbind(keys + KEY_BYTES / 2, KEY_BYTES / 2, MPOL_BIND, &second, NODES + 1, 0) == 0);
    memset(keys, 1, KEY_BYTES);
    REQUIRE(mbind(keys, KEY_BYTES, MPOL_DEFAULT, NULL, 0, 0) == 0);
    return (int64_t *)(void *)keys;
}

typedef struct {
    const int64_t *keys;
    _Atomic size_t classified, local_keys, buffers, local_buffers, buffer_pages[NODES];
    _Atomic unsigned cpus, nodes_of_thread[MOST_THREADS];
} evidence;

/* Of the first step. A stripe counts at its start and at its end, in case the thread was moved in
 * between. */
static void observe(const vqsort_event *event, void *context) {
    evidence *e = context;
    if (event->phase != VQSORT_PHASE_CLASSIFICATION || e->classified == (size_t)2 * KEY_COUNT)
        return;
    keep_pace(event);
    unsigned cpu, node;
    REQUIRE(getcpu(&cpu, &node) == 0);
    e->cpus |= own_mask();
    e->nodes_of_thread[event->thread] |= 1U << node;
    e->classified += event->count;
    e->local_keys += keys_on_node(e->keys, event->first, event->first + event->count, (int)node);
    for (size_t at = 0; !event->start && at < BUFFER_BYTES; at += PAGE) {
        const int found = node_of_page((const char *)event->buffers + at);
        if (found < 0)
            continue;
        e->buffers++;
        e->buffer_pages[found]++;
        e->local_buffers += found == (int)node;
    }
}

/* The runtime keeps its threads from one region to the next. */
static void read_masks(int threads, unsigned masks[MOST_THREADS]) {
#pragma omp parallel num_threads(threads)
    masks[omp_get_thread_num()] = own_mask();
}

static testimony sum_up(const evidence *e, const vqsort_stats *stats) {
    REQUIRE(e->classified == (size_t)2 * KEY_COUNT && e->buffers > 0);
    testimony t = {.local_keys = (int)(100 * e->local_keys / e->classified),
                   .local_buffers = (int)(100 * e->local_buffers / e->buffers),
                   .cpus = e->cpus};
    for (int node = 0; node < NODES; node++)
        t.buffer_pages[node] = e->buffer_pages[node];
    for (int thread = 0; thread < stats->threads; thread++) {
        const int node = stats->per_thread[thread].node;
        REQUIRE(node == -1 || e->nodes_of_thread[thread] == 1U << node);
        ++*(node == -1 ? &t.unplaced_threads : &t.threads_on[node]);
    }
    return t;
}

testimony witness_sort(int64_t *keys, vqsort_options options) {
    uint64_t state = 1;
    fill_random(keys, KEY_BYTES, &state);
    const uint64_t hash = multiset_hash(keys, sizeof *keys, NULL, 0, KEY_COUNT);
    signed char homes[KEY_PAGES];
    for (size_t page = 0; page < KEY_PAGES; page++)
        homes[page] = (signed char)node_of_page(keys + page * KEYS_PER_PAGE);
    unsigned before[MOST_THREADS] = {0}, after[MOST_THREADS] = {0};
    read_masks(options.threads, before);

    evidence e = {.keys = keys};
    vqsort_thread_stats per_thread[MOST_THREADS];
    vqsort_stats stats = {sizeof stats, per_thread, .per_thread_capacity = MOST_THREADS};
    options.stats = &stats;
    options.observer = observe;
    options.observer_context = &e;
    set_pace(options.threads, KEY_COUNT);
    bindings = numa_calls = allocations = 0;
    REQUIRE(vqsort_sort(keys, KEY_COUNT, VQSORT_I64, &options) == VQSORT_OK);
    testimony t = sum_up(&e, &stats);
    t.bindings = bindings;
    t.numa_calls = numa_calls;
    t.allocations = allocations;

    read_masks(options.threads, after);
    REQUIRE(memcmp(before, after, sizeof before) == 0 && stats.threads == options.threads);
    REQUIRE(is_in_order(keys, KEY_COUNT, sizeof *keys, VQSORT_I64, NULL));
    REQUIRE(multiset_hash(keys, sizeof *keys, NULL, 0, KEY_COUNT) == hash);
    for (size_t page = 0; page < KEY_PAGES; page++)
        t.migrated_pages += homes[page] != node_of_page(keys + page * KEYS_PER_PAGE);
    printf(
        "    %d threads, %d placed: %d%% of keys and %d%% of buffers local, %zu pages migrated\n",
        options.threads, options.threads - t.unplaced_threads, t.local_keys, t.local_buffers,
        t.migrated_pages);
    REQUIRE(t.migrated_pages == 0 || options.placement == VQSORT_PLACEMENT_MIGRATE);
    return t;
}
