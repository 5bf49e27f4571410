/* Teams of every size, and many callers at once. */
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

#include "knobs.h"
#include "reference.h"
#include "run_suite.h"
#include "seq/kernels.h"
#include "situation.h"

enum { CALLERS = 6 };

static pthread_barrier_t all_ready;

typedef struct {
    pthread_t thread;
    int asked;
    outcome result;
} caller;

static void *call_with_the_others(void *argument) {
    caller *self = argument;
    pthread_barrier_wait(&all_ready);
    self->result = run_small(SHAPE_UNIFORM, self->asked);
    return NULL;
}

/* The first test, so the callers race to choose the back end, load hwloc and start OpenMP. */
START_TEST(first_calls_from_many_pthreads) {
    ck_assert_ptr_null(atomic_load(&vqsort_chosen_backend));
    vqsort_tuning.min_stripe_bytes = 32;
    caller callers[CALLERS];
    pthread_barrier_init(&all_ready, NULL, CALLERS);
    for (caller *c = callers; c < callers + CALLERS; c++) {
        c->asked = (int)(c - callers) % 3 * 2;
        ck_assert_int_eq(pthread_create(&c->thread, NULL, call_with_the_others, c), 0);
    }
    for (caller *c = callers; c < callers + CALLERS; c++)
        pthread_join(c->thread, NULL);
    for (caller *c = callers; c < callers + CALLERS; c++)
        expect_threads(c->result, c->asked ? c->asked : 1, c->asked ? c->asked : INT_MAX);
}
END_TEST

START_TEST(every_shape) {
    use_small_tuning();
    const int threads = 2 + _i % 6;
    expect_threads(run_small((shape)_i, threads), threads, threads);
}
END_TEST

START_TEST(sixty_four_threads) {
    use_small_tuning();
    expect_threads(run_small(SHAPE_DOMINANT, 64), 64, 64);
}
END_TEST

START_TEST(int_max_threads_get_what_the_keys_are_worth) {
    vqsort_tuning.min_stripe_bytes = 16384;
    const outcome result = run_small(SHAPE_UNIFORM, INT_MAX);
    expect_threads(result, 1, 128);
    ck_assert_int_gt(result.most_threads, 8);
}
END_TEST

static int threads_of_sort(size_t n, shape kind, vqsort_options options) {
    uint64_t state = 3;
    void *keys = generate(n, VQSORT_U64, kind, &state), *input = duplicate(keys, 8 * n);
    vqsort_stats stats = VQSORT_STATS_INIT;
    options.stats = &stats;
    ck_assert_int_eq(vqsort_sort(keys, n, VQSORT_U64, &options), VQSORT_OK);
    ck_assert(is_sorted_copy(keys, input, n, VQSORT_U64, NULL));
    free(keys);
    free(input);
    return stats.threads;
}

START_TEST(ten_million_few_valued_keys_on_thirty_threads) {
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = 30;
    const size_t n = 2000000 + scaled(8000000); /* the first part is worth the threads */
    ck_assert_int_eq(threads_of_sort(n, SHAPE_FEW_VALUES, options), 30);
    vqsort_tuning.min_counting = SIZE_MAX; /* and by samplesort */
    ck_assert_int_eq(threads_of_sort(n, SHAPE_FEW_VALUES, options), 30);
}
END_TEST

#ifndef VQ_INSTRUMENTED
START_TEST(int_max_threads_are_capped) {
    use_small_tuning();
    ck_assert_int_eq(threads_of_sort(100000, SHAPE_UNIFORM, small_options(INT_MAX)),
                     VQSORT_MAX_THREADS);
}
END_TEST
#endif

void add_tests(TCase *tests) {
    tcase_add_test(tests, first_calls_from_many_pthreads);
    tcase_add_loop_test(tests, every_shape, 0, SHAPE_COUNT);
    tcase_add_test(tests, ten_million_few_valued_keys_on_thirty_threads);
    tcase_add_test(tests, sixty_four_threads);
    tcase_add_test(tests, int_max_threads_get_what_the_keys_are_worth);
#ifndef VQ_INSTRUMENTED
    /* A sanitizer needs megabytes for each thread. */
    tcase_add_test(tests, int_max_threads_are_capped);
#endif
}
