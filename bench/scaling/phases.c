/* Each phase's time and traffic, beside the machine's bandwidth. */
#include <stdlib.h>

#include "cli/fail.h"
#include "common/progress.h"
#include "common/timing.h"
#include "scaling/bandwidth.h"
#include "scaling/experiments.h"
#include "scaling/markers.h"
#include "scaling/output.h"
#include "scaling/sample.h"

static int compare_times(const void *left, const void *right) {
    const double a = ((const sample *)left)->seconds, b = ((const sample *)right)->seconds;
    return (a > b) - (a < b);
}

/* One whole run, so that its phases add up. */
static sample median_run(const setup *s, const variant *v) {
    const char *reason = obstacle(s, v);
    if (reason)
        fail("cannot time the phases, as %s", reason);
    sample *samples = allocate(s->reps, sizeof *samples);
    warm_up(s, v);
    for (size_t rep = 0; rep < s->reps; rep++) {
        progress("phases [%zu/%zu] %zu threads", rep + 1, s->reps, v->threads);
        samples[rep] = take_sample(s, v, rep);
    }
    qsort(samples, s->reps, sizeof *samples, compare_times);
    const sample median = samples[s->reps / 2];
    free(samples);
    return median;
}

/* `bandwidth` is 0 if unknown. */
static void report_run(FILE *table, const setup *s, size_t threads, const sample *run,
                       double bandwidth) {
    const vqsort_stats *stats = &run->stats;
    for (size_t phase = 0; phase < VQSORT_PHASE_COUNT; phase++) {
        const double seconds = stats->phase_seconds[phase] / stats->threads;
        const double bytes = (double)stats->phase_bytes[phase];
        const double speed = seconds > 0 ? bytes / seconds / 1e9 : 0;
        const double share = seconds / run->seconds;
        write_setup(table, s);
        fprintf(table, "%s,%zu,%d,%.6g,%.4f,%.0f,%.6g,", phase_name(phase), threads, stats->threads,
                seconds, share, bytes, speed);
        if (bandwidth > 0)
            fprintf(table, "%.6g", bandwidth);
        fprintf(table, ",%s\n", bandwidth > 0 ? bandwidth_kernel() : "");
        if (seconds == 0)
            continue;
        printf("%-15s %7zu %5d %5.1f%% %11.1f %12.2f", phase_name(phase), threads, stats->threads,
               100 * share, bytes / 1e6, speed);
        if (bandwidth > 0)
            printf(" %17.2f", bandwidth);
        putchar('\n');
    }
}

bool run_phases(const setup *s, const char *name) {
    const char *no_counters = markers_open();
    if (no_counters)
        printf("Hardware counters are unavailable: %s.\n", no_counters);
    else
        puts("likwid-perfctr reports the measured traffic, in regions named <phase>_<threads>.\n"
             "likwid-bench is left out, as it would overwrite them.");
    puts("The bytes below are counted by the library, not measured.");
    printf("%-15s %7s %5s %6s %11s %12s %17s\n", "phase", "threads", "used", "time", "counted MB",
           "counted GB/s", "likwid-bench GB/s");
    FILE *table = open_table(s, name,
                             "series,threads,threads_used,seconds,time_share,counted_bytes,"
                             "counted_gb_per_s,bandwidth_gb_per_s,bandwidth_kernel");
    bool with_bandwidth = no_counters != NULL;
    for (size_t t = 0; t < s->threads.count; t++) {
        variant v = {.name = name, .threads = s->threads.values[t]};
        v.observer = no_counters ? NULL : mark_phase;
        v.observer_context = &v.threads;
        if (!no_counters)
            enlist_threads(v.threads);
        const sample run = median_run(s, &v);
        const double bandwidth = with_bandwidth ? measure_bandwidth(key_bytes(s), v.threads) : 0;
        progress_clear();
        if (with_bandwidth && bandwidth <= 0)
            fputs("likwid-bench cannot run here, so the bandwidth is left out\n", stderr);
        with_bandwidth = bandwidth > 0;
        report_run(table, s, v.threads, &run, bandwidth);
    }
    if (!no_counters)
        markers_close();
    return finish_table(table, s, name);
}
