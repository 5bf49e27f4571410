/* Compiled against each release's headers, which stand unchanged in the folders here. Each struct
 * ends before bytes that the library must neither take for fields nor write. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <vqsort.h>

enum { N = 1 << 19, TEAM = 2, GUARD_BYTES = 256, GUARD = 0xa5 };

static struct {
    vqsort_options options;
    unsigned char after_options[GUARD_BYTES];
    vqsort_stats stats;
    unsigned char after_stats[GUARD_BYTES];
    vqsort_thread_stats threads[TEAM];
    unsigned char after_threads[GUARD_BYTES];
} old;

static long keys[N];
static unsigned values[N];

static void require(bool holds, const char *what) {
    if (holds)
        return;
    fprintf(stderr, "%s on %s: wrong %s\n", VQSORT_VERSION, vqsort_version(), what);
    exit(EXIT_FAILURE);
}

static void count_events(const vqsort_event *event, void *context) {
    ((size_t *)context)[event->thread] += event->start;
}

static long key_at(size_t i) {
    return (long)(i * 40503 % N / 2); /* an odd factor permutes, so each key comes twice */
}

int main(int argc, char **argv) {
    require(argc == 2 && strcmp(VQSORT_VERSION, argv[1]) == 0, "headers");
    size_t events[TEAM] = {0};
    memset(&old, GUARD, sizeof old);
    old.options = (vqsort_options)VQSORT_OPTIONS_INIT;
    old.stats = (vqsort_stats)VQSORT_STATS_INIT;
    old.stats.per_thread = old.threads;
    old.stats.per_thread_capacity = TEAM;
    old.options.threads = TEAM;
    old.options.descending = old.options.stable = true;
    old.options.workspace = vqsort_workspace_create(TEAM);
    old.options.stats = &old.stats;
    old.options.observer = count_events;
    old.options.observer_context = events;
    for (size_t i = 0; i < N; i++) {
        keys[i] = key_at(i);
        values[i] = (unsigned)i;
    }

    require(vqsort_pairs(keys, values, N, &old.options) == VQSORT_OK, "status");
    for (size_t i = 0; i < N; i++) {
        require(keys[i] == (long)((N - 1 - i) / 2) && keys[i] == key_at(values[i]), "pairs");
        require(i % 2 == 0 || values[i - 1] < values[i], "order of ties");
    }
    require(old.stats.threads == TEAM && strcmp(old.stats.isa, vqsort_isa()) == 0, "statistics");
    require(old.threads[0].work + old.threads[1].work == old.stats.work, "work");
    require(events[0] + events[1] > 0, "events");
    for (size_t i = 0; i < GUARD_BYTES; i++)
        require(old.after_options[i] == GUARD && old.after_stats[i] == GUARD &&
                    old.after_threads[i] == GUARD,
                "bytes after a struct");
    vqsort_workspace_destroy(old.options.workspace);
    return EXIT_SUCCESS;
}
