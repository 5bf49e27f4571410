/* A sort that is worth fewer threads than the application's usual team has. */
#include <omp.h>
#include <stdlib.h>

#include "pace.h"
#include "reference.h"
#include "run_suite.h"
#include "seq/tuning.h"
#include "situation.h"

enum { USUAL = 8 };

static int own_mark;
#pragma omp threadprivate(own_mark)

static void mark_threads(void) {
#pragma omp parallel
    own_mark = omp_get_thread_num() + 1;
}

static int count_marks(void) {
    _Atomic int count = 0;
#pragma omp parallel
    count += own_mark == omp_get_thread_num() + 1;
    return count;
}

typedef struct {
    _Atomic int size;
    _Atomic unsigned workers; /* a bit for each thread number */
} region_seen;

static void look_at_region(const vqsort_event *event, void *context) {
    region_seen *seen = context;
    keep_pace(event);
    seen->size = omp_get_num_threads();
    seen->workers |= 1U << omp_get_thread_num();
}

static void sort_worth(int worth, int asked, region_seen *seen) {
    uint64_t state = 1;
    void *keys = generate(FEW_KEYS, VQSORT_U64, SHAPE_UNIFORM, &state);
    void *input = duplicate(keys, FEW_KEYS * sizeof(uint64_t));
    vqsort_tuning.min_stripe_bytes = FEW_KEYS * sizeof(uint64_t) / (size_t)worth;
    vqsort_stats stats = VQSORT_STATS_INIT;
    vqsort_options options = small_options(asked);
    options.stats = &stats;
    options.observer = look_at_region;
    options.observer_context = seen;
    set_pace(worth, FEW_KEYS / 2);
    ck_assert_int_eq(vqsort_sort(keys, FEW_KEYS, VQSORT_U64, &options), VQSORT_OK);
    ck_assert(is_sorted_copy(keys, input, FEW_KEYS, VQSORT_U64, NULL));
    ck_assert_int_eq(stats.threads, worth);
    free(keys);
    free(input);
}

/* The library forgets its earlier teams, and the application has run one of its own. */
static void start_application(void) {
    omp_set_num_threads(USUAL);
    sort_worth(2, 2, &(region_seen){0});
    mark_threads();
}

START_TEST(threadprivate_data_survives_a_team_of_any_size) {
    start_application();
    region_seen seen = {0};
    sort_worth(_i, USUAL, &seen);
    ck_assert_int_eq(__builtin_popcount(seen.workers), _i);
    ck_assert_int_eq(count_marks(), USUAL);
}
END_TEST

START_TEST(threadprivate_data_survives_every_call) {
    start_application();
    vqsort_tuning.min_stripe_bytes = 16384;
    expect_threads(run_small(SHAPE_UNIFORM, USUAL), 1, USUAL);
    ck_assert_int_eq(count_marks(), USUAL);
}
END_TEST

START_TEST(workers_follow_the_binding) {
    start_application();
    region_seen seen = {0};
    sort_worth(4, USUAL, &seen);
    ck_assert_uint_eq(seen.workers, omp_get_proc_bind() == omp_proc_bind_spread ? 0x55 : 0x0F);
}
END_TEST

START_TEST(no_more_threads_wake_than_were_asked_for) {
    start_application();
    region_seen seen = {0};
    sort_worth(2, 5, &seen);
    ck_assert_int_eq(seen.size, 5);
}
END_TEST

static void *sort_small_large_small(void *argument) {
    region_seen *seen = argument;
    omp_set_num_threads(3 * USUAL);
    sort_worth(2, 3 * USUAL, &seen[0]);
    sort_worth(6, 3 * USUAL, &seen[1]);
    sort_worth(2, 3 * USUAL, &seen[2]);
    return NULL;
}

START_TEST(sorts_of_every_size_use_the_usual_team) {
    region_seen seen[3] = {{0}};
    on_new_thread(sort_small_large_small, seen, 0);
    for (int i = 0; i < 3; i++)
        ck_assert_int_eq(seen[i].size, (intmax_t)3 * USUAL);
}
END_TEST

static void *sort_beside_a_large_team(void *marks) {
    omp_set_num_threads(3 * USUAL);
    mark_threads();
    sort_worth(2, 3 * USUAL, &(region_seen){0});
    *(int *)marks = count_marks();
    return NULL;
}

START_TEST(threadprivate_data_survives_the_first_call_of_any_thread) {
    int marks = 0;
    on_new_thread(sort_beside_a_large_team, &marks, 0);
    ck_assert_int_eq(marks, (intmax_t)3 * USUAL);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, threadprivate_data_survives_a_team_of_any_size, 2, USUAL + 1);
    tcase_add_test(tests, threadprivate_data_survives_every_call);
    tcase_add_test(tests, workers_follow_the_binding);
    tcase_add_test(tests, no_more_threads_wake_than_were_asked_for);
    tcase_add_test(tests, sorts_of_every_size_use_the_usual_team);
    tcase_add_test(tests, threadprivate_data_survives_the_first_call_of_any_thread);
}
