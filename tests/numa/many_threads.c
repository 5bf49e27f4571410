/* The balance of large teams, from counted work, which needs no large machine.
 * Usage: many_threads KEYS THREADS... Prints a Markdown table, and fails if a bound is passed. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "inputs.h"
#include "reference.h"
#include "seq/numbers.h"
#include "seq/tuning.h"

static const double MAX_FAIR_SHARES = 1.2, MAX_SERIAL_PERCENT = 1, MAX_OF_QUICKSORT = 0.5;

static const struct {
    shape kind;
    const char *name;
} shapes[] = {{SHAPE_UNIFORM, "uniform"},       {SHAPE_EXPONENTIAL, "exponential"},
              {SHAPE_CLUSTERED, "clustered"},   {SHAPE_DOMINANT, "95% zeros"},
              {SHAPE_FEW_VALUES, "few values"}, {SHAPE_ORGAN_PIPE, "organ pipe"}};

typedef struct {
    vqsort_type type;
    size_t n;
    void *input, *keys;
} problem;

static vqsort_thread_stats per_thread[VQSORT_MAX_THREADS];

static vqsort_stats count_sort(const problem *p, int threads, size_t base_case) {
    vqsort_stats stats = VQSORT_STATS_INIT;
    stats.per_thread = per_thread;
    stats.per_thread_capacity = VQSORT_MAX_THREADS;
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = threads;
    options.base_case = base_case;
    options.seed = 1;
    options.stats = &stats;
    memcpy(p->keys, p->input, p->n * key_size(p->type));
    if (vqsort_sort(p->keys, p->n, p->type, &options) != VQSORT_OK || stats.threads != threads ||
        !is_sorted_copy(p->keys, p->input, p->n, p->type, NULL)) {
        printf("no correct sort by %d threads: %d took part\n", threads, stats.threads);
        exit(EXIT_FAILURE);
    }
    return stats;
}

static bool print_cell(double value, double bound) {
    printf(" %.2f%s |", value, value <= bound ? "" : " TOO HIGH");
    return value <= bound;
}

/* `quicksort_bytes` is 0 where no bound is promised. */
static bool check_team(const problem *p, const char *name, int threads, uint64_t quicksort_bytes) {
    const vqsort_stats stats = count_sort(p, threads, 0);
    size_t stripe = 0, task = 0;
    for (int t = 0; t < threads; t++) {
        stripe = max_size(stripe, per_thread[t].largest_stripe);
        task = max_size(task, per_thread[t].largest_task);
    }
    const double fair = (double)p->n / threads;
    printf("| %s | %s | %d |", type_name(p->type), name, threads);
    bool good = print_cell((double)stripe / fair, MAX_FAIR_SHARES);
    good &= print_cell((double)task / fair, MAX_FAIR_SHARES);
    good &= print_cell(100 * (double)stats.serial_work / (double)stats.work, MAX_SERIAL_PERCENT);
    if (quicksort_bytes)
        good &= print_cell((double)stats.bytes_moved / (double)quicksort_bytes, MAX_OF_QUICKSORT);
    puts(quicksort_bytes ? "" : " |");
    fflush(stdout);
    return good;
}

int main(int argc, char **argv) {
    if (argc < 3) {
        fputs("Usage: many_threads KEYS THREADS...\n", stderr);
        return 2;
    }
    /* The same counts on every machine. */
    vqsort_tuning.cache_bytes = DEFAULT_CACHE_BYTES;
    /* Counting sort is balanced by construction, and would keep few values from the samplesort. */
    vqsort_tuning.min_counting = SIZE_MAX;
    puts("| keys | shape | threads | stripe | task | serial % | bytes |\n"
         "|---|---|---|---|---|---|---|");
    bool good = true;
    const vqsort_type types[] = {VQSORT_I32, VQSORT_I64};
    for (size_t t = 0; t < sizeof types / sizeof *types; t++) {
        for (size_t s = 0; s < sizeof shapes / sizeof *shapes; s++) {
            uint64_t state = s;
            problem p = {types[t], strtoul(argv[1], NULL, 10), NULL, NULL};
            p.input = generate(p.n, p.type, shapes[s].kind, &state);
            p.keys = allocate(p.n * key_size(p.type));
            const uint64_t quicksort_bytes =
                shapes[s].kind == SHAPE_UNIFORM ? count_sort(&p, 1, SIZE_MAX).bytes_moved : 0;
            good &= shapes[s].kind != SHAPE_UNIFORM || quicksort_bytes > 0;
            for (int i = 2; i < argc; i++)
                good &=
                    check_team(&p, shapes[s].name, (int)strtol(argv[i], NULL, 10), quicksort_bytes);
            free(p.keys);
            free(p.input);
        }
    }
    return !good;
}
