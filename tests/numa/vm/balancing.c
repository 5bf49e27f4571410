/* With the kernel's NUMA balancing on, as it is by default, and keys that it has marked. The kernel
 * then moves pages as it likes, and may not say where they are, so this goes by where they were
 * put. */
#include <sched.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "inputs.h"
#include "pace.h"
#include "reference.h"
#include "scenarios.h"
#include "witness.h"

enum { THREADS = 4, KEY_PAGES = KEY_BYTES / 4096 };

static long marked_pages(void) {
    return read_field("/proc/vmstat", "numa_pte_updates");
}

/* The kernel scans a process's pages as it uses CPU time. */
static int64_t *marked_keys(int first_node, int second_node) {
    write_setting("/proc/sys/kernel/numa_balancing", "0");
    int64_t *keys = keys_on(first_node, second_node);
    uint64_t state = 1;
    fill_random(keys, KEY_BYTES, &state);
    const long before = marked_pages();
    write_setting("/proc/sys/kernel/numa_balancing", "1");
    while (marked_pages() < before + KEY_PAGES)
        continue;
    return keys;
}

static _Atomic size_t classified, local, moved_already;

/* The first half of the keys belongs on node 1, and the second on node 0. */
static void count_local(const vqsort_event *event, void *context) {
    (void)context;
    if (event->phase != VQSORT_PHASE_CLASSIFICATION || !event->start || classified == KEY_COUNT)
        return;
    keep_pace(event);
    unsigned cpu, node;
    REQUIRE(getcpu(&cpu, &node) == 0);
    local += node == (event->first < KEY_COUNT / 2) ? event->count : 0;
    classified += event->count;
}

/* Before any key is read, which could make the kernel move it. */
static void count_moved(const vqsort_event *event, void *keys) {
    (void)event;
    if (!moved_already)
        moved_already = 1 + keys_on_node(keys, 0, KEY_COUNT, 0);
}

static void sort(int64_t *keys, vqsort_placement placement, vqsort_observer observer) {
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = THREADS;
    options.placement = placement;
    options.observer = observer;
    options.observer_context = keys;
    REQUIRE(vqsort_sort(keys, KEY_COUNT, VQSORT_I64, &options) == VQSORT_OK);
    REQUIRE(is_in_order(keys, KEY_COUNT, sizeof *keys, VQSORT_I64, NULL));
}

void with_balancing(void) {
    alarm(120);
    /* In a process with one thread, the kernel leaves the pages of that thread's node unmarked. */
    int64_t *keys = keys_on(0, 0);
    sort(keys, VQSORT_PLACEMENT_OFF, NULL);
    REQUIRE(munmap(keys, KEY_BYTES) == 0);
    set_pace(THREADS, KEY_COUNT);
    keys = marked_keys(1, 0);
    sort(keys, VQSORT_PLACEMENT_AUTO, count_local);
    REQUIRE(munmap(keys, KEY_BYTES) == 0);
    printf("    %zu%% of keys local\n", 100 * local / KEY_COUNT);
    REQUIRE(local >= (size_t)KEY_COUNT / 10 * 9);
    sort(marked_keys(1, 1), VQSORT_PLACEMENT_MIGRATE, count_moved);
    printf("    %zu%% of keys migrated\n", 100 * moved_already / KEY_COUNT);
    REQUIRE(moved_already >= (size_t)KEY_COUNT / 10 * 4);
    write_setting("/proc/sys/kernel/numa_balancing", "0");
}
