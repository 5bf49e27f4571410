/* Calls in a forked child, whose parent's OpenMP threads are gone. In order: each test leaves the
 * parent with more history. */
#include <dlfcn.h>

#include "run_suite.h"
#include "situation.h"

enum { ASKED = 3 };

static void run_own_region(void) {
    int threads = 0;
#pragma omp parallel num_threads(ASKED) reduction(+ : threads)
    threads++;
    ck_assert_int_eq(threads, ASKED);
}

static bool sorts_on_a_team(void) {
    const outcome result = run_small(SHAPE_UNIFORM, ASKED);
    return !result.wrong && result.least_threads == ASKED;
}

/* The module brings the shared library, which has seen no fork, and a table of calls into it. */
static bool loads_and_sorts(void) {
    if (dlopen(SHARED_LIBRARY, RTLD_NOW | RTLD_NOLOAD))
        return false;
    void *module = dlopen(CALLS_MODULE, RTLD_NOW);
    outcome (*run)(size_t, shape, vqsort_options) = NULL;
    if (module)
        *(void **)&run = dlsym(module, "run_every_call");
    if (!run)
        return false;
    const outcome result = run(100000, SHAPE_UNIFORM, small_options(ASKED));
    /* No thread may be left in code that is gone. */
    return !result.wrong && result.most_threads == ASKED && threads_come_to(ASKED) &&
           dlclose(module) == 0 && threads_come_to(1);
}

START_TEST(library_loaded_only_in_the_child) {
    run_own_region();
    ck_assert(holds_in_child(loads_and_sorts));
}
END_TEST

START_TEST(after_the_application_ran_a_region) {
    use_small_tuning();
    run_own_region();
    ck_assert(holds_in_child(sorts_on_a_team));
}
END_TEST

START_TEST(after_the_library_ran_a_region) {
    use_small_tuning();
    ck_assert(sorts_on_a_team());
    ck_assert(holds_in_child(sorts_on_a_team));
    ck_assert(sorts_on_a_team());
}
END_TEST

static bool sorts_and_forks_again(void) {
    const bool sorted = sorts_on_a_team();
    return sorted && holds_in_child(sorts_on_a_team);
}

START_TEST(in_a_grandchild) {
    use_small_tuning();
    ck_assert(holds_in_child(sorts_and_forks_again));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, library_loaded_only_in_the_child);
    tcase_add_test(tests, after_the_application_ran_a_region);
    tcase_add_test(tests, after_the_library_ran_a_region);
    tcase_add_test(tests, in_a_grandchild);
}
