/* The shortcuts and fallbacks: each is really taken where it should be, and gives the right result.
 * Also what the statistics and the observer say. */
#include <stdlib.h>

#include "calls.h"
#include "loaded.h"
#include "seq/numbers.h"
#include "seq/tuning.h"

enum {
    MAX_WATCHED = 16,
    PRESORTED = 1 << VQSORT_PHASE_PRESORTED,
    COUNTING = 1 << VQSORT_PHASE_COUNTING,
    BUCKETS = 1 << VQSORT_PHASE_BUCKETS,
    STEP = 1 << VQSORT_PHASE_SAMPLING | 1 << VQSORT_PHASE_CLASSIFICATION |
           1 << VQSORT_PHASE_PERMUTATION | 1 << VQSORT_PHASE_CLEANUP,
};

typedef struct {
    size_t n;
    /* Sets of phases, each written by its own thread. */
    unsigned open[MAX_WATCHED], seen[MAX_WATCHED];
    atomic_bool wrong;
} watch;

static void observe(const vqsort_event *event, void *context) {
    watch *w = context;
    const unsigned phase = 1U << event->phase;
    if (event->thread < 0 || event->thread >= MAX_WATCHED || event->first + event->count > w->n ||
        w->open[event->thread] != (event->start ? 0 : phase)) {
        atomic_store(&w->wrong, true);
        return;
    }
    w->open[event->thread] ^= phase;
    w->seen[event->thread] |= phase;
}

/* Checks a sort, and returns the set of phases that it went through. */
static unsigned phases_of_sort(trial *t, const void *input) {
    watch w = {.n = t->n};
    t->options.observer = observe;
    t->options.observer_context = &w;
    check_sort(t, input);
    t->options.observer = NULL;
    t->options.observer_context = NULL;
    unsigned seen = 0, open = 0;
    for (size_t i = 0; i < MAX_WATCHED; i++) {
        seen |= w.seen[i];
        open |= w.open[i];
    }
    require(t, !atomic_load(&w.wrong) && !open, "events are unpaired, nested or out of range");
    return seen;
}

static unsigned phases_of_shape(trial *t, shape kind) {
    t->kind = kind;
    void *input = trial_keys(t);
    const unsigned phases = phases_of_sort(t, input);
    free(input);
    return phases;
}

/* Few keys are then enough for a team. */
static trial team_trial(int index, size_t n) {
    trial t = indexed_trial(index);
    t.n = n;
    t.options.seed = 1;
    t.options.threads = 1 + index % 3;
    vqsort_tuning.min_stripe_bytes = 256;
    return t;
}

START_TEST(presorted_input_needs_no_other_phase) {
    trial t = team_trial(_i, 4001);
    vqsort_tuning.min_presorted = 64;
    const unsigned expected = key_size(t.type) == 1 ? COUNTING : PRESORTED;
    /* These shapes have more strays than pay with short keys. */
    const shape last = key_size(t.type) == 2 ? SHAPE_REVERSED : SHAPE_RANDOM_TAIL;
    do {
        for (shape kind = SHAPE_SORTED; kind <= last; kind++)
            require(&t, phases_of_shape(&t, kind) == expected, "the shortcut was not taken");
    } while (next_order(&t));
}
END_TEST

START_TEST(too_many_strays_are_put_back) {
    trial t = team_trial(_i, 4001);
    vqsort_tuning.min_presorted = 64;
    const size_t size = key_size(t.type);
    t.kind = SHAPE_SORTED;
    char *input = trial_keys(&t);
    /* Few enough that the probe still sees a trend. */
    fill_random(input + t.n / 2 * size, t.n / 16 * size, &t.random);
    const unsigned phases = phases_of_sort(&t, input);
    require(&t, size == 1 || (phases & PRESORTED && phases & BUCKETS),
            "the search did not give up");
    free(input);
}
END_TEST

/* Such keys now and then show the probe a trend by chance. */
START_TEST(no_strays_are_sought_among_ties) {
    trial t = team_trial(_i, 4001);
    vqsort_tuning.min_presorted = 64;
    const size_t size = key_size(t.type);
    char *input = memset(allocate(trial_bytes(&t)), 0, trial_bytes(&t));
    require(&t, size == 1 || phases_of_sort(&t, input) == PRESORTED, "equal keys were sorted");
    put_bits(input + 7 * size, size, 0, 1);
    require(&t, phases_of_sort(&t, input) != PRESORTED, "a stray was merged");
    free(input);
}
END_TEST

/* Runs of strays, too low or too high, at the ends, at the shares' edges and anywhere. */
START_TEST(strays_in_runs) {
    for (size_t seed = 0; seed < scaled(1500); seed++) {
        trial t = random_trial(seed, 4000, true);
        vqsort_tuning.min_presorted = 64;
        t.n += 64;
        t.kind = seed % 2 ? SHAPE_SORTED : SHAPE_REVERSED;
        const size_t size = key_size(t.type), parts = max_size((size_t)t.options.threads, 1);
        char *input = trial_keys(&t);
        for (size_t runs = random_index(&t.random, 5); runs > 0; runs--) {
            const size_t length = 1 + random_size(&t, t.n / 40), last = t.n - length;
            const size_t edge = t.n * random_index(&t.random, parts + 1) / parts;
            const size_t near = edge - min_size(edge, random_index(&t.random, length + 1));
            const size_t to = runs % 2 ? min_size(near, last) : random_index(&t.random, last);
            memmove(input + to * size, input + random_index(&t.random, last) * size, length * size);
        }
        check_sort(&t, input);
        free(input);
    }
}
END_TEST

static char *narrow_keys(trial *t, uint64_t least, size_t values) {
    char *keys = allocate(trial_bytes(t));
    for (size_t i = 0; i < t->n; i++)
        put_bits(keys + i * key_size(t->type), key_size(t->type), 0,
                 least + random_index(&t->random, values));
    return keys;
}

/* Next to zero and to the sign bit lie the ends of the integers' orders. The values are too many
 * for a dictionary of so few keys, and one is so frequent that its one-byte counters carry. */
START_TEST(narrow_ranges_are_counted) {
    trial t = team_trial(_i, 6001);
    vqsort_tuning.min_counting = 2;
    const size_t size = key_size(t.type), values = 120;
    const uint64_t sign = (uint64_t)1 << (8 * min_size(size, 8) - 1);
    const uint64_t starts[] = {0, 0 - (uint64_t)values, sign, sign - values};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        t.options.descending = random_index(&t.random, 2);
        t.options.nan_first = random_index(&t.random, 2);
        char *input = narrow_keys(&t, starts[i], values);
        for (size_t at = 4; at < t.n; at += 4)
            memcpy(input + at * size, input, size);
        require(&t, (phases_of_sort(&t, input) == COUNTING) == (size <= 8), "counting");
        /* One key that the sample will miss. */
        put_bits(input + (t.n - 1) * size, size, 0, sign / 2);
        require(&t, (phases_of_sort(&t, input) == COUNTING) == (size <= 2),
                "counting, with a stray");
        free(input);
    }
}
END_TEST

/* The values are any bit patterns, so floats get NaNs. The first is zero. */
static char *scattered_keys(trial *t, size_t values) {
    char *pool = generate(values, t->type, SHAPE_UNIFORM, &t->random);
    memset(pool, 0, key_size(t->type));
    char *keys = keys_from_pool(t, pool, values);
    free(pool);
    return keys;
}

/* Vectors count the first few, and a dictionary the rest. With 5000 keys it holds 32 or more. */
START_TEST(scattered_values_are_counted) {
    static const size_t counts[] = {2, 3, 9, 17, 5000};
    trial t = team_trial(_i, 5000);
    vqsort_tuning.min_counting = 2;
    const size_t size = key_size(t.type);
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        t.options.descending = random_index(&t.random, 2);
        t.options.nan_first = random_index(&t.random, 2);
        char *input = scattered_keys(&t, counts[i]);
        /* One key that the sample will miss. */
        put_bits(input + (t.n - 1) * size, size, 0, 1);
        const bool counted = size <= 2 || (size <= 8 && counts[i] < 32);
        vqsort_stats stats = VQSORT_STATS_INIT;
        t.options.stats = &stats;
        phases_of_sort(&t, input);
        t.options.stats = NULL;
        const uint64_t *taken = stats.route_elements;
        const uint64_t by_table = taken[VQSORT_ROUTE_DICTIONARY] + taken[VQSORT_ROUTE_COUNTERS];
        const uint64_t in_vectors = taken[VQSORT_ROUTE_FEW_VALUES] + taken[VQSORT_ROUTE_DOMINANT];
        require(&t, counted ? by_table == t.n || in_vectors > 0 : by_table == 0, "counting");
        free(input);
    }
}
END_TEST

/* The probe sees one key, nearly always, but there are hundreds. */
START_TEST(a_full_dictionary_loses_nothing) {
    trial t = team_trial(VQSORT_I32 + _i, 6001);
    vqsort_tuning.min_counting = 2;
    t.options.threads = 2 + _i % 2; /* one would take the dominant key out instead */
    const unsigned phases = phases_of_shape(&t, SHAPE_DOMINANT);
    require(&t, !HAS_THREADS || (phases & COUNTING && phases & BUCKETS),
            "the count did not give up");
}
END_TEST

START_TEST(a_large_dictionary_is_filled_by_a_team) {
    trial t = new_trial(0, _i % 2 ? VQSORT_F32 : VQSORT_U64, (uint64_t)_i);
    t.n = 400000;
    t.options.threads = 1 + _i;
    vqsort_tuning.min_stripe_bytes = 4096;
    char *input = scattered_keys(&t, 400);
    require(&t, phases_of_sort(&t, input) == COUNTING, "counting");
    free(input);
}
END_TEST

START_TEST(keys_past_the_cache_go_through_every_phase) {
    trial t = team_trial(_i, 20000);
    vqsort_tuning.cache_bytes = 64;
    t.options.base_case = 512;
    const unsigned expected = key_size(t.type) == 1 ? COUNTING : STEP | BUCKETS;
    require(&t, phases_of_shape(&t, SHAPE_UNIFORM) == expected, "a phase is missing");
}
END_TEST

START_TEST(events_are_paired_and_in_range) {
    for (size_t seed = 0; seed < scaled(500); seed++) {
        trial t = random_trial(seed, 5000, true);
        phases_of_shape(&t, t.kind);
    }
}
END_TEST

/* ---- Heapsort ---- */

/* Returns how many elements heapsort got when the whole job was sorted as one bucket. */
static size_t heapsorts_in(trial *t, const job *work) {
    t->options.base_case = SIZE_MAX;
    worker self = trial_worker(t);
    const layout *array = &work->array;
    const uint64_t before = hash_elements(array, 0, t->n);
    work->kernels->sort_bucket(&self, work, (task){.n = t->n}, NULL, NO_SCRATCH);
    require(t,
            is_in_order(array->base + array->key_offset, t->n, array->stride, t->type, &t->options),
            "the bucket is out of order");
    require(t, hash_elements(array, 0, t->n) == before, "the bucket's elements changed");
    return (size_t)self.tally.route_elements[VQSORT_ROUTE_HEAPSORT];
}

static int compare_by_type(const void *a, const void *b, void *type) {
    return compare_keys(a, b, *(const vqsort_type *)type, NULL);
}

static size_t heapsorts_in_keys(trial *t, bool by_comparator) {
    void *input = trial_keys(t), *keys = place_keys(t, input);
    const size_t size = key_size(t->type);
    const layout opaque = {.form = LAYOUT_OPAQUE,
                           .base = keys,
                           .stride = size,
                           .width = size,
                           .compare = compare_by_type,
                           .context = &t->type};
    const job work = by_comparator ? job_for(opaque, t->n) : trial_job(t, keys);
    const size_t count = heapsorts_in(t, &work);
    release(t, keys, trial_bytes(t));
    free(input);
    return count;
}

/* Four levels leave parts that are larger than any network, or than tags on the stack. */
START_TEST(the_recursion_limit_leads_to_heapsort) {
    trial t = width_trial(_i);
    vqsort_tuning.levels_per_bit = 0;
    t.n = 30000 + 100000 / key_size(t.type);
    require(&t, heapsorts_in_keys(&t, false) > 0, "heapsort was not reached");
    t.n = 1000;
    require(&t, heapsorts_in_keys(&t, true) > 0, "heapsort was not reached with a comparator");
}
END_TEST

START_TEST(no_shape_reaches_the_recursion_limit) {
    trial t = width_trial(_i);
    for (t.kind = 0; t.kind < SHAPE_COUNT; t.kind++) {
        t.n = 2000 + scaled(20000);
        require(&t, heapsorts_in_keys(&t, false) == 0, "heapsort");
        t.n = 600;
        require(&t, heapsorts_in_keys(&t, true) == 0, "heapsort with a comparator");
    }
}
END_TEST

/* A run of equal keys that is a little longer than a network must not pass for evenly spread. */
START_TEST(few_values_never_reach_the_recursion_limit) {
    trial t = width_trial(_i);
    t.kind = SHAPE_FEW_VALUES;
    for (size_t round = 0; round < scaled(100); round++) {
        t.n = 100 + random_size(&t, 6000);
        require(&t, heapsorts_in_keys(&t, false) == 0, "heapsort");
    }
}
END_TEST

START_TEST(no_layout_needs_heapsort_for_lack_of_memory) {
    for (size_t seed = 0; seed < 30 + scaled(300); seed++) {
        trial t = random_trial(seed, 6000, false);
        t.n += 2;
        const job work = random_job(&t);
        require(&t, heapsorts_in(&t, &work) == 0, "heapsort");
        release_job(&t, &work);
    }
}
END_TEST

/* ---- Statistics ---- */

START_TEST(quicksort_gets_only_buckets_under_the_base_case) {
    static const size_t base_cases[] = {0, 300, 20000};
    trial t = team_trial(_i, 25000 + scaled(30000));
    vqsort_stats stats = VQSORT_STATS_INIT;
    t.options.stats = &stats;
    t.options.base_case = base_cases[_i / TYPE_COUNT % COUNT_OF(base_cases)];
    vqsort_tuning.cache_bytes = _i % 2 ? 1024 : 0;
    const size_t base_case = t.options.base_case ? t.options.base_case : 8192;
    check_generated_sort(&t);
    require(&t, key_size(t.type) == 1 || stats.largest_base_case > 0,
            "no bucket went to Quicksort");
    require(&t, stats.largest_base_case < base_case, "too large a bucket went to Quicksort");
    t.kind = (shape)(1 + _i % (SHAPE_COUNT - 1));
    check_generated_sort(&t);
    require(&t, stats.largest_base_case < base_case, "too large a bucket went to Quicksort");
}
END_TEST

START_TEST(statistics_add_up) {
    trial t = team_trial(VQSORT_I64, 30000);
    vqsort_tuning.cache_bytes = 1024;
    vqsort_thread_stats each[4] = {[3] = {.work = 77}};
    vqsort_stats stats = VQSORT_STATS_INIT;
    stats.per_thread = each;
    stats.per_thread_capacity = 3;
    t.options.stats = &stats;
    for (t.options.threads = 4; t.options.threads > 0; t.options.threads--) {
        check_generated_sort(&t);
        ck_assert_int_eq(stats.threads, HAS_THREADS ? t.options.threads : 1);
        ck_assert_str_eq(stats.isa, vqsort_isa());
        ck_assert_uint_eq(stats.cache_bytes, 1024);
        ck_assert_uint_eq(each[3].work, 77);
        uint64_t work = 0, bytes = 0;
        for (int i = 0; i < stats.threads && i < 3; i++)
            work += each[i].work;
        for (int phase = 0; phase < VQSORT_MAX_PHASES; phase++)
            bytes += stats.phase_bytes[phase];
        ck_assert(stats.threads > 3 ? work <= stats.work : work == stats.work);
        ck_assert(stats.work >= 2 * t.n && stats.serial_work < stats.work);
        ck_assert(bytes == stats.bytes_moved && bytes >= 2 * trial_bytes(&t));
    }
}
END_TEST

/* k = n sorts. */
static uint64_t work_of(trial *t, shape kind, size_t k) {
    vqsort_stats stats = VQSORT_STATS_INIT;
    t->options.stats = &stats;
    t->kind = kind;
    void *input = trial_keys(t);
    if (k < t->n)
        check_select(t, input, k);
    else
        check_sort(t, input);
    t->options.stats = NULL;
    free(input);
    return stats.work;
}

/* Counting is left out, as it does the same work for any keys. */
START_TEST(frequent_keys_take_less_work_than_uniform_ones) {
    trial t = width_trial(_i / 2);
    t.n = 100000; /* several levels, even with networks of 1024 keys */
    t.options.seed = 1;
    t.options.threads = _i % 2 ? 5 : 1;
    vqsort_tuning.min_stripe_bytes = 4096;
    vqsort_tuning.min_counting = SIZE_MAX;
    const uint64_t uniform = work_of(&t, SHAPE_UNIFORM, t.n);
    require(&t, work_of(&t, SHAPE_DOMINANT, t.n) < uniform, "a dominant key costs more");
    require(&t, work_of(&t, SHAPE_EQUAL, t.n) <= 2 * t.n, "equal keys take several passes");
}
END_TEST

/* A sort of so many keys takes about ten passes on the widest vectors. */
START_TEST(selection_takes_few_passes) {
    trial t = width_trial(_i);
    t.n = 20000 + scaled(30000);
    t.options.seed = 1;
    t.options.threads = 1 + _i % 3;
    vqsort_tuning.min_stripe_bytes = 4096;
    uint64_t work = 0;
    for (shape kind = 0; kind < SHAPE_COUNT; kind++)
        work += work_of(&t, kind, random_index(&t.random, t.n));
    require(&t, work < (uint64_t)5 * SHAPE_COUNT * t.n, "selection is not linear");
}
END_TEST

void add_tests(TCase *tests) {
    const int types = every_type_and_backend(), widths = every_width_and_backend();
    tcase_add_loop_test(tests, presorted_input_needs_no_other_phase, 0, types);
    tcase_add_loop_test(tests, too_many_strays_are_put_back, 0, types);
    tcase_add_loop_test(tests, no_strays_are_sought_among_ties, 0, TYPE_COUNT);
    tcase_add_test(tests, strays_in_runs);
    tcase_add_loop_test(tests, narrow_ranges_are_counted, 0, TYPE_COUNT);
    tcase_add_loop_test(tests, scattered_values_are_counted, 0, TYPE_COUNT);
    tcase_add_loop_test(tests, a_full_dictionary_loses_nothing, 0, 4);
    tcase_add_loop_test(tests, a_large_dictionary_is_filled_by_a_team, 0, 3);
    tcase_add_loop_test(tests, keys_past_the_cache_go_through_every_phase, 0, types);
    tcase_add_test(tests, events_are_paired_and_in_range);
    tcase_add_loop_test(tests, the_recursion_limit_leads_to_heapsort, 0, widths);
    tcase_add_loop_test(tests, no_shape_reaches_the_recursion_limit, 0, widths);
    tcase_add_loop_test(tests, few_values_never_reach_the_recursion_limit, 0, widths);
    tcase_add_test(tests, no_layout_needs_heapsort_for_lack_of_memory);
    tcase_add_loop_test(tests, quicksort_gets_only_buckets_under_the_base_case, 0, types);
    tcase_add_test(tests, statistics_add_up);
    tcase_add_loop_test(tests, frequent_keys_take_less_work_than_uniform_ones, 0, 2 * widths);
    tcase_add_loop_test(tests, selection_takes_few_passes, 0, widths);
}
