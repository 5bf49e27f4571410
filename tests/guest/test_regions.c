/* Calls from inside the application's OpenMP constructs. */
#include <omp.h>

#include "run_suite.h"
#include "situation.h"

enum { CALLERS = 2, ASKED = 3 };

/* Returns the size that the library's teams should then have. */
static int allow_nesting(bool on) {
    use_small_tuning();
    omp_set_max_active_levels(on ? 2 : 1);
    return on ? ASKED : 1;
}

START_TEST(in_a_parallel_region) {
    const int expected = allow_nesting(_i);
    outcome results[CALLERS] = {{0}};
#pragma omp parallel num_threads(CALLERS)
    results[omp_get_thread_num()] = run_small(SHAPE_UNIFORM, ASKED);
    for (int i = 0; i < CALLERS; i++)
        expect_threads(results[i], expected, expected);
}
END_TEST

/* The other threads wait at the application's barrier, which the library must not join. */
START_TEST(in_a_single_block) {
    const int expected = allow_nesting(_i);
    outcome result = {0};
#pragma omp parallel num_threads(CALLERS)
#pragma omp single
    result = run_small(SHAPE_FEW_VALUES, ASKED);
    expect_threads(result, expected, expected);
}
END_TEST

START_TEST(in_tasks) {
    const int expected = allow_nesting(_i);
    outcome results[CALLERS + 1] = {{0}};
#pragma omp parallel num_threads(CALLERS)
#pragma omp single
    for (int i = 0; i <= CALLERS; i++) {
#pragma omp task
        results[i] = run_small(SHAPE_CLUSTERED, ASKED);
    }
    for (int i = 0; i <= CALLERS; i++)
        expect_threads(results[i], expected, expected);
}
END_TEST

START_TEST(a_region_of_one_thread_is_no_nesting) {
    allow_nesting(false);
    outcome result = {0};
#pragma omp parallel num_threads(1)
    result = run_small(SHAPE_UNIFORM, ASKED);
    expect_threads(result, ASKED, ASKED);
}
END_TEST

START_TEST(nested_default_leaves_cpus_to_the_other_callers) {
    allow_nesting(true);
    outcome result = {0};
#pragma omp parallel num_threads(omp_get_num_procs())
#pragma omp single
    result = run_small(SHAPE_UNIFORM, 0);
    expect_threads(result, 1, 1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, in_a_parallel_region, 0, 2);
    tcase_add_loop_test(tests, in_a_single_block, 0, 2);
    tcase_add_loop_test(tests, in_tasks, 0, 2);
    tcase_add_test(tests, a_region_of_one_thread_is_no_nesting);
    tcase_add_test(tests, nested_default_leaves_cpus_to_the_other_callers);
}
