/* bench/run simulate: the library's own code on a modelled machine of any size. */
#include <inttypes.h>
#include <stdio.h>

#include "common/fail.h"
#include "common/flags.h"
#include "seq/tuning.h"
#include "simulate/calls.h"
#include "simulate/machine.h"

static const char usage[] = "Usage: bench/run simulate [FLAGS]\n\n"
                            "Runs the library on any number of threads in virtual time, and "
                            "reports how well they share the\n"
                            "work. The figures are modelled, not measured: see docs/teams.md.";

typedef struct {
    call_kind kind;
    input in;
    size_t rows, threads, slow, base_case;
    bool timeline;
} cell;

typedef struct {
    double efficiency, piece; /* percent; the latter of a fair share */
    double work, passes;      /* for each element */
    size_t team, barriers, hottest_line;
} figures;

typedef struct {
    size_t efficiency, piece, barriers, heat;
} limits;

static void print_timeline(const cell *c, const model_result *r, const vqsort_stats *stats) {
    moment last = {0};
    for (size_t i = 0; i <= r->barriers && i < MAX_MOMENTS; i++) {
        const moment next =
            i < r->barriers ? r->loops[i] : (moment){r->time, stats->work, stats->serial_work, 0};
        printf("  loop of %4zu items: time %8" PRIu64 ", mean work %8" PRIu64
               ", serial work after it %7" PRIu64 "\n",
               last.items, next.time - last.time, (next.work - last.work) / c->threads,
               next.serial_work - last.serial_work);
        last = next;
    }
}

static figures simulate(const cell *c) {
    vqsort_stats stats = VQSORT_STATS_INIT;
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = (int)c->threads;
    options.base_case = c->base_case;
    options.seed = c->in.seed;
    options.placement = VQSORT_PLACEMENT_OFF;
    options.stats = &stats;
    options.workspace = vqsort_workspace_create(options.threads);
    if (!options.workspace)
        fail("out of memory");
    start_model(options.workspace, c->slow);
    const size_t element = run_call(c->kind, &c->in, c->rows, &options);
    const model_result r = end_model();
    vqsort_workspace_destroy(options.workspace);
    if (c->timeline)
        print_timeline(c, &r, &stats);
    const double work = (double)stats.work, n = (double)c->in.n;
    const double speed = (double)c->threads - (double)c->slow / 2;
    const double time = r.time ? (double)r.time : c->slow ? 2 * work : work;
    return (figures){100 * work / speed / time,
                     100 * (double)c->threads * (r.time ? (double)r.longest_piece / work : 1),
                     work / n,
                     (double)stats.bytes_moved / n / (double)element / 2,
                     (size_t)stats.threads,
                     r.barriers,
                     (size_t)r.hottest_line};
}

static void print_heading(const cell *c) {
    printf("MODELLED, not measured: %s %s keys, %zu bytes of cache a thread, %zu threads at half "
           "speed.\n",
           format_count(c->in.n).text, type_name(c->in.type), vqsort_tuning.cache_bytes, c->slow);
    printf("Costs, in keys through one pass: contended atomic %d, remote read %d, barrier of the "
           "runtime %d,\n"
           "waking a sleeper %d, and %d for the waker.\n\n",
           CONTENDED_ATOMIC_COST, REMOTE_READ_COST, BARRIER_COST, WAKE_UP_DELAY, WAKE_UP_CALL_COST);
    printf("%-13s %-16s %7s %5s %10s %6s %8s %8s %6s %6s\n", "call", "shape", "threads", "team",
           "efficiency", "piece", "barriers", "hottest", "work", "passes");
}

/* Returns whether the cell is within the limits. */
static bool report(const cell *c, figures f, size_t first_line, limits most) {
    char name[64];
    snprintf(name, sizeof name, "%s%s%s", call_name(c->kind), c->kind == SEGMENTS ? "/" : "",
             c->kind == SEGMENTS ? format_count(c->rows).text : "");
    const bool good = f.efficiency >= (double)most.efficiency && f.piece <= (double)most.piece &&
                      f.barriers <= most.barriers && f.hottest_line <= most.heat * first_line;
    printf("%-13s %-16s %7zu %5zu %9.1f%% %6.2f %8zu %8zu %6.1f %6.2f%s\n", name,
           shape_name(c->in.shape), c->threads, f.team, f.efficiency, f.piece / 100, f.barriers,
           f.hottest_line, f.work, f.passes, good ? "" : "  outside the limits");
    fflush(stdout);
    return good;
}

static bool run_shapes(cell c, const list *shapes, limits most) {
    bool good = true;
    size_t first_line = 0;
    for (size_t i = 0; i < shapes->count; i++) {
        c.in.shape = shapes->values[i];
        const figures f = simulate(&c);
        first_line = i == 0 ? f.hottest_line : first_line;
        good &= report(&c, f, first_line, most);
    }
    return good;
}

int main(int argc, char **argv) {
    const char *calls = "all", *type = "u64", *size = "100M", *threads = "64,256", *slow = "0";
    const char *shapes =
        "uniform,normal,pareto,zipf,some_nulls,mostly_zeros,thousand_values,almost_sorted";
    const char *rows = "7,100k", *cache = "2097152", *seed = "1", *timeline = NULL;
    const char *efficiency = "0", *piece = "1M", *barriers = "1M", *heat = "1M";
    const char *stripe = NULL, *base_case = "8192";
    const flag flags[] = {
        {"call", "LIST", &calls, "sort, by_key, argsort, select, segments, compare or all"},
        {"shape", "LIST", &shapes, "of the keys"},
        {"type", "TYPE", &type, "of the keys; compare always takes u64"},
        {"size", "N", &size, "keys"},
        {"threads", "LIST", &threads, "thread counts"},
        {"slow", "N", &slow, "threads at half speed, the leader first"},
        {"rows", "LIST", &rows, "numbers of equal rows, for segments"},
        {"cache", "BYTES", &cache, "of each thread"},
        {"stripe", "BYTES", &stripe, "of keys that are worth a thread, in place of the library's"},
        {"base-case", "N", &base_case, "the option of that name"},
        {"seed", "N", &seed, "of the keys and of the sampling"},
        {"timeline", NULL, &timeline,
         "before each result, list the loops that the whole team shared"},
        {"min-efficiency", "PERCENT", &efficiency, "fail below this"},
        {"max-piece", "PERCENT", &piece, "fail above this part of a fair share"},
        {"max-barriers", "N", &barriers, "fail above this"},
        {"max-heat", "N", &heat, "fail above so many times the first shape's hottest line"},
    };
    parse_flags(argc, argv, usage, flags, COUNT_OF(flags));
    const list kinds = parse_names("call", calls, call_name),
               shape_list = parse_names("shape", shapes, shape_name);
    const list teams = parse_counts("threads", threads, 1, VQSORT_MAX_THREADS);
    const list row_counts = parse_counts("rows", rows, 1, MAX_KEYS);
    const limits most = {parse_count("min-efficiency", efficiency, 0, 100),
                         parse_count("max-piece", piece, 0, UINT32_MAX),
                         parse_count("max-barriers", barriers, 0, UINT32_MAX),
                         parse_count("max-heat", heat, 0, UINT32_MAX)};
    size_t smallest = VQSORT_MAX_THREADS;
    for (size_t t = 0; t < teams.count; t++)
        smallest = teams.values[t] < smallest ? teams.values[t] : smallest;
    cell c = {.in = {parse_type(type), 0, parse_count("size", size, 2, MAX_KEYS),
                     parse_count("seed", seed, 1, UINT32_MAX)},
              .slow = parse_count("slow", slow, 0, smallest),
              .base_case = parse_count("base-case", base_case, 2, MAX_KEYS),
              .timeline = timeline};
    vqsort_tuning.cache_bytes = parse_count("cache", cache, 1024, UINT32_MAX);
    if (stripe)
        vqsort_tuning.min_stripe_bytes = parse_count("stripe", stripe, 16, UINT32_MAX);
    print_heading(&c);
    bool good = true;
    for (size_t t = 0; t < teams.count; t++) {
        c.threads = teams.values[t];
        for (size_t k = 0; k < kinds.count; k++) {
            c.kind = (call_kind)kinds.values[k];
            for (size_t r = 0; r < (c.kind == SEGMENTS ? row_counts.count : 1); r++) {
                c.rows = row_counts.values[r];
                good &= run_shapes(c, &shape_list, most);
            }
        }
    }
    return !good;
}
