/* bench/run mpi: vqsort_mpi_sort beside vqsort_parallel on the same keys and as many CPUs. */
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <vqsort_mpi.h>

#include "cli/fail.h"
#include "cli/flags.h"
#include "common/check.h"
#include "common/progress.h"
#include "common/shapes.h"
#include "common/timing.h"
#include "common/typed.h"

enum { MAX_RUNS = 99, MAX_RANKS = 999 };

/* For 2 ranks of 1 thread on 100M uniform i64 keys. */
#define TARGET_RATIO 1.4

typedef struct {
    input in;
    int rank, ranks, threads;
    size_t runs;
    size_t first, n; /* this rank's part */
    void *keys;
    bool compares; /* with vqsort_parallel */
} setup;

typedef struct {
    double total[MAX_RUNS], reference[MAX_RUNS], phases[VQSORT_MPI_PHASE_COUNT][MAX_RUNS];
    vqsort_mpi_stats last;
} samples;

static uint64_t over_ranks(uint64_t value, MPI_Op op) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_UINT64_T, op, MPI_COMM_WORLD);
    return value;
}

/* A barrier that leaves the CPU to others, which MPI_Barrier does not. */
static void sleep_until_all_arrive(void) {
    MPI_Request request;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    for (int done = 0; !done; MPI_Test(&request, &done, MPI_STATUS_IGNORE))
        nanosleep(&(struct timespec){0, 20000000}, NULL);
}

static void check_result(const setup *s, uint64_t input_hash) {
    const view own = view_of(s->keys, s->n, s->in.type);
    /* The last key of the rank before, and this rank's first. No rank is empty. */
    uint128 pair[2];
    const int size = (int)own.stride;
    MPI_Sendrecv(subview(own, s->n - 1, 1).keys, size, MPI_BYTE, (s->rank + 1) % s->ranks, 0, pair,
                 size, MPI_BYTE, (s->rank + s->ranks - 1) % s->ranks, 0, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
    memcpy((char *)pair + size, own.keys, own.stride);
    if (!is_sorted(own) || (s->rank > 0 && !is_sorted(view_of(pair, 2, s->in.type))))
        fail("wrong result: the keys of rank %d are out of order", s->rank);
    if (over_ranks(content_hash(own) - input_hash, MPI_SUM) != 0)
        fail("wrong result: the keys are not those of the input");
}

static void time_ranks(const setup *s, samples *out, size_t run) {
    const size_t size = key_types[s->in.type].size;
    generate_part(&s->in, s->first, s->n, s->keys, size);
    const uint64_t hash = content_hash(view_of(s->keys, s->n, s->in.type));
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = s->threads;
    sleep_until_all_arrive();
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = seconds_now();
    require_ok(vqsort_mpi_profile(s->keys, s->n, size, 0, s->in.type, MPI_COMM_WORLD, &options,
                                  &out->last));
    MPI_Barrier(MPI_COMM_WORLD);
    out->total[run] = seconds_now() - start;
    double sums[VQSORT_MPI_PHASE_COUNT];
    MPI_Allreduce(out->last.phase_seconds, sums, VQSORT_MPI_PHASE_COUNT, MPI_DOUBLE, MPI_SUM,
                  MPI_COMM_WORLD);
    for (size_t phase = 0; phase < VQSORT_MPI_PHASE_COUNT; phase++)
        out->phases[phase][run] = sums[phase] / s->ranks;
    check_result(s, hash);
}

static double time_one_process(const setup *s, void *keys) {
    const view all = view_of(keys, s->in.n, s->in.type);
    generate(&s->in, keys);
    const uint64_t hash = content_hash(all);
    const double start = seconds_now();
    require_ok(typed_parallel(keys, s->in.n, s->in.type, s->ranks * s->threads));
    const double seconds = seconds_now() - start;
    if (!is_sorted(all) || content_hash(all) != hash)
        fail("wrong result from vqsort_parallel");
    return seconds;
}

/* The first run is a warm-up, and is overwritten. */
static void measure(const setup *s, samples *out) {
    void *all_keys =
        s->compares && s->rank == 0 ? allocate(s->in.n, key_types[s->in.type].size) : NULL;
    for (size_t run = 0; run <= s->runs; run++) {
        const size_t slot = run > 0 ? run - 1 : 0;
        if (s->rank == 0)
            progress("Run %zu of %zu", run + 1, s->runs + 1);
        time_ranks(s, out, slot);
        if (all_keys)
            out->reference[slot] = time_one_process(s, all_keys);
        sleep_until_all_arrive();
    }
    progress_clear();
    free(all_keys);
}

static double print_time(const char *name, double *seconds, size_t runs) {
    const summary time = summarize(seconds, runs);
    printf("%-18s %.4f s +-%.0f%%\n", name, time.median, spread_percent(time));
    return time.median;
}

static void report(const setup *s, samples *all) {
    static const char *const phases[VQSORT_MPI_PHASE_COUNT] = {
        "  setup", "  partition", "  splitters", "  exchange", "  sort"};
    const uint64_t bytes = over_ranks(all->last.bytes_sent, MPI_SUM);
    const uint64_t messages = over_ranks(all->last.messages, MPI_SUM);
    const uint64_t extra = over_ranks(all->last.extra_bytes, MPI_MAX);
    if (s->rank > 0)
        return;
    printf("keys               %s %s, %s\n", format_count(s->in.n).text, type_name(s->in.type),
           shape_name(s->in.shape));
    printf("instruction set    %s\n", vqsort_isa());
    printf("ranks x threads    %d x %d\n", s->ranks, s->threads);
    printf("times              median of %zu runs; a phase is the mean over the ranks\n", s->runs);
    const double total = print_time("vqsort_mpi_sort", all->total, s->runs);
    for (size_t phase = 0; phase < VQSORT_MPI_PHASE_COUNT; phase++)
        print_time(phases[phase], all->phases[phase], s->runs);
    printf("bytes sent         %ju in %ju messages, %.1f%% of the keys\n", (uintmax_t)bytes,
           (uintmax_t)messages,
           100.0 * (double)bytes / (double)(s->in.n * key_types[s->in.type].size));
    printf("splitter rounds    %d\n", all->last.rounds);
    printf("extra memory       %ju bytes a rank\n", (uintmax_t)extra);
    if (s->compares) {
        const double ratio = total / print_time("vqsort_parallel", all->reference, s->runs);
        const bool is_target_case = s->ranks == 2 && s->threads == 1 && s->in.n == 100000000 &&
                                    s->in.type == VQSORT_I64 &&
                                    s->in.shape == parse_shape("uniform");
        printf("ratio              %.2f; target: at most %.1f%s\n", ratio, TARGET_RATIO,
               !is_target_case         ? " with the default flags"
               : ratio <= TARGET_RATIO ? ", met"
                                       : ", missed");
    } else {
        printf("vqsort_parallel    not timed: rank 0 has fewer than %d CPUs\n",
               s->ranks * s->threads);
    }
    printf("result             sorted, with the keys of the input\n");
}

static bool has_cpus(int count) {
    cpu_set_t mask;
    return sched_getaffinity(0, sizeof mask, &mask) == 0 && CPU_COUNT(&mask) >= count;
}

int main(int argc, char **argv) {
    parse_flags(argc, argv, help_text, NULL);
    const size_t least_keys = count_flag("ranks", 1, MAX_RANKS);
    setup s = {.in = {parse_type(flag("type")), parse_shape(flag("shape")),
                      count_flag("size", least_keys, MAX_KEYS), 1},
               .threads = (int)count_flag("threads", 1, VQSORT_MAX_THREADS),
               .runs = count_flag("runs", 1, MAX_RUNS)};
    if (flag("check-flags"))
        return 0;

    int support;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &support);
    MPI_Comm_rank(MPI_COMM_WORLD, &s.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &s.ranks);
    const size_t each = s.in.n / (size_t)s.ranks;
    if (each == 0)
        fail("there are more ranks than keys");
    s.first = each * (size_t)s.rank;
    s.n = s.rank == s.ranks - 1 ? s.in.n - s.first : each;
    s.keys = allocate(s.n, key_types[s.in.type].size);
    s.compares = has_cpus(s.ranks * s.threads);
    samples all = {.last = VQSORT_MPI_STATS_INIT};
    measure(&s, &all);
    report(&s, &all);
    free(s.keys);
    MPI_Finalize();
    return 0;
}
