/* Sizes, ranks and teams at which the library changes its ways. */
#include <stdlib.h>

#include "calls.h"
#include "seq/kernels.h"
#include "seq/numbers.h"

/* Nearly every threshold is a power of two, in keys or in bytes. */
START_TEST(around_powers_of_two) {
    trial t = indexed_trial(_i);
    for (size_t power = 1; power <= vqsort_tuning.min_presorted; power *= 2) {
        for (t.n = power - 1; t.n <= power + 1; t.n++) {
            const bool is_probed = power == vqsort_tuning.min_presorted;
            t.kind = is_probed ? SHAPE_NEARLY_SORTED : SHAPE_UNIFORM;
            t.options.descending = random_index(&t.random, 2);
            t.options.stable = random_index(&t.random, 2);
            void *input = trial_keys(&t);
            if (power <= 16 + scaled(2048))
                check_every_call(&t, input);
            else
                check_sort(&t, input);
            free(input);
        }
    }
}
END_TEST

/* For sizes that are too large to try three of for each type and back end: one of `threshold` and
 * its neighbours, in turn. */
static size_t near(size_t threshold, int index) {
    return threshold - 1 + (size_t)index % 3;
}

START_TEST(around_the_start_of_counting) {
    trial t = indexed_trial(_i);
    t.n = near(vqsort_tuning.min_counting, _i);
    t.kind = SHAPE_NARROW;
    check_generated_sort(&t);
}
END_TEST

/* Pairs in two arrays are sorted in the block buffers, if they fit. */
START_TEST(around_the_size_of_the_scratch) {
    trial t = new_trial(_i / 3, VQSORT_F64, (uint64_t)_i);
    t.n = near(BUFFER_BYTES / 16, _i);
    void *input = trial_keys(&t);
    check_by_key(&t, input, 8, true);
    free(input);
}
END_TEST

/* A step begins past a power-of-two number of caches. */
START_TEST(around_whole_blocks_and_caches) {
    trial t = indexed_trial(_i);
    const size_t block = vqsort_tuning.block_bytes / key_size(t.type);
    static const size_t counts[] = {1, 2, 3, 4, 7, 8, 16, 21};
    vqsort_tuning.cache_bytes = 128;
    vqsort_tuning.min_stripe_bytes = 512;
    t.options.base_case = 32;
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        t.options.threads = random_index(&t.random, 3) ? 1 : 2 + _i % 2;
        t.kind = i % 2 ? SHAPE_UNIFORM : SHAPE_CLUSTERED;
        for (t.n = counts[i] * block - 1; t.n <= counts[i] * block + 1; t.n++)
            check_generated_sort(&t);
    }
}
END_TEST

START_TEST(degenerate_ranks) {
    static const size_t sizes[] = {0, 1, 2, 100, 2000};
    trial t = indexed_trial(_i);
    t.options.base_case = 500;
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        t.n = sizes[i];
        void *input = trial_keys(&t);
        check_partial_sort(&t, input, 0);
        check_partial_sort(&t, input, t.n);
        for (size_t k = 0; k < t.n; k += max_size(t.n - 1, 1)) {
            check_select(&t, input, k);
            check_argselect(&t, input, k);
        }
        free(input);
    }
}
END_TEST

/* Returns the threads that took part. */
static int sort_few_values(trial *t, size_t values) {
    char *pool = generate(values, t->type, SHAPE_UNIFORM, &t->random);
    char *input = keys_from_pool(t, pool, values);
    vqsort_stats stats = VQSORT_STATS_INIT;
    t->options.stats = &stats;
    check_sort(t, input);
    t->options.stats = NULL;
    free(input);
    free(pool);
    return stats.threads;
}

static const int large_teams[] = {3, 7, 64};

START_TEST(many_threads_asked_for_at_the_smallest_parallel_size) {
    trial t = indexed_trial(_i);
    vqsort_tuning.min_stripe_bytes = max_size(scaled(vqsort_tuning.min_stripe_bytes) / 16, 1) * 16;
    const size_t smallest = 2 * vqsort_tuning.min_stripe_bytes / key_size(t.type);
    t.n = near(smallest, _i);
    t.options.threads = large_teams[_i / 3 % 3];
    const int threads = sort_few_values(&t, 1 + random_index(&t.random, 3));
    ck_assert_int_eq(threads, HAS_THREADS && t.n >= smallest ? 2 : 1);
}
END_TEST

/* Many of them get less than a block. */
START_TEST(many_threads_on_the_fewest_keys_that_start_them_all) {
    trial t = indexed_trial(_i);
    vqsort_tuning.min_stripe_bytes = 256;
    t.options.base_case = 16;
    for (size_t i = 0; i < COUNT_OF(large_teams); i++) {
        t.options.threads = large_teams[i];
        t.n = (size_t)t.options.threads * vqsort_tuning.min_stripe_bytes / key_size(t.type);
        const int threads = sort_few_values(&t, 1 + (i + (size_t)_i) % 3);
        ck_assert_int_eq(threads, HAS_THREADS ? t.options.threads : 1);
    }
}
END_TEST

/* The first two threads refine a long run of tied digits, while the others go ahead to the whole
 * team's barrier. The first thread leads both. */
START_TEST(part_of_a_team_refines_the_ties_of_an_argsort) {
    trial t = new_trial(0, VQSORT_U64, 1);
    vqsort_tuning.min_stripe_bytes = 256;
    t.options.threads = _i;
    t.n = 6000;
    uint64_t *input = trial_keys(&t);
    for (size_t i = 0; i < t.n * 3 / 2 / (size_t)_i; i++)
        input[i] %= 1000;
    for (int round = 0; round < 5; round++)
        free(checked_argsort(&t, input));
    free(input);
}
END_TEST

/* Classification by table loads a stripe's last elements one by one, and must lay out the bytes
 * around the key as the vector loads do. The loop's index is the type. */
START_TEST(records_of_vector_width_through_the_table) {
    trial t = new_trial(0, (vqsort_type)_i, 1);
    vqsort_tuning.block_bytes = 16;
    vqsort_tuning.cache_bytes = 16;
    t.options.base_case = 16;
    t.n = 2047;
    void *input = trial_keys(&t);
    for (size_t size = key_size(t.type); size <= MAX_KEY_BYTES; size *= 2) {
        for (size_t offset = 0; offset + key_size(t.type) <= size; offset++)
            check_records(&t, input, size, offset, true);
    }
    free(input);
}
END_TEST

void add_tests(TCase *tests) {
    const int all = every_type_and_backend();
    tcase_add_loop_test(tests, around_powers_of_two, 0, all);
    tcase_add_loop_test(tests, around_the_start_of_counting, 0, all);
    tcase_add_loop_test(tests, around_the_size_of_the_scratch, 0, 3 * backend_count());
    tcase_add_loop_test(tests, around_whole_blocks_and_caches, 0, all);
    tcase_add_loop_test(tests, degenerate_ranks, 0, all);
    tcase_add_loop_test(tests, many_threads_asked_for_at_the_smallest_parallel_size, 0, all);
    tcase_add_loop_test(tests, many_threads_on_the_fewest_keys_that_start_them_all, 0, all);
    tcase_add_loop_test(tests, records_of_vector_width_through_the_table, 0, TYPE_COUNT);
    tcase_add_loop_test(tests, part_of_a_team_refines_the_ties_of_an_argsort, 3, 7);
}
