/* Threads that cannot be started, for which the OpenMP runtimes would end the process. The limit is
 * on this process's address space. Needs OMP_STACKSIZE=256M. */
#include <omp.h>
#include <sys/resource.h>

#include "run_suite.h"
#include "situation.h"

enum { ASKED = 64, STACK_BYTES = 256 << 20, MOST_STACKS = 10 };

static size_t stacks;

/* With room for `stacks` more threads, and three quarters of a stack for the heap. */
static outcome run_with_little_room(void) {
    struct rlimit before;
    getrlimit(RLIMIT_AS, &before);
    struct rlimit tight = before;
    tight.rlim_cur = process_status("VmSize:") * 1024 + (4 * stacks + 3) * (STACK_BYTES / 4);
    if (setrlimit(RLIMIT_AS, &tight) != 0)
        return (outcome){.wrong = "setrlimit"};
    const outcome result = run_small(SHAPE_UNIFORM, ASKED);
    setrlimit(RLIMIT_AS, &before);
    return result;
}

START_TEST(no_thread_can_start) {
    use_small_tuning();
    stacks = 0;
    expect_threads(run_with_little_room(), 1, 1);
}
END_TEST

START_TEST(some_threads_can_start) {
    use_small_tuning();
    stacks = MOST_STACKS;
    expect_threads(run_with_little_room(), 2, MOST_STACKS);
}
END_TEST

/* The runtime may have let go of the threads that it once had. */
START_TEST(after_a_large_team_and_a_small_one) {
    use_small_tuning();
    expect_threads(run_small(SHAPE_EQUAL, ASKED), ASKED, ASKED);
    expect_threads(run_small(SHAPE_EQUAL, 2), 2, 2);
    stacks = 2;
    expect_threads(run_with_little_room(), 1, ASKED);
}
END_TEST

START_TEST(nested_after_a_large_team) {
    use_small_tuning();
    expect_threads(run_small(SHAPE_EQUAL, ASKED), ASKED, ASKED);
    omp_set_max_active_levels(2);
    stacks = 2;
    outcome result = {0};
#pragma omp parallel num_threads(ASKED)
#pragma omp master
    result = run_with_little_room();
    expect_threads(result, 1, HAS_OPENMP ? ASKED - 1 : ASKED);
}
END_TEST

static bool gets_by_with_fewer(void) {
    /* Ending a thread releases the stacks of the parent's too, which the C library would reuse. */
    const outcome first = run_small(SHAPE_EQUAL, 2);
    vqsort_release_memory();
    const outcome result = run_with_little_room();
    return !first.wrong && !result.wrong && result.most_threads < ASKED;
}

START_TEST(forked_after_a_large_team) {
    use_small_tuning();
    expect_threads(run_small(SHAPE_EQUAL, ASKED), ASKED, ASKED);
    for (stacks = 0; stacks <= MOST_STACKS; stacks += 5)
        ck_assert(holds_in_child(gets_by_with_fewer));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, no_thread_can_start);
    tcase_add_test(tests, some_threads_can_start);
    tcase_add_test(tests, after_a_large_team_and_a_small_one);
    tcase_add_test(tests, nested_after_a_large_team);
    tcase_add_test(tests, forked_after_a_large_team);
}
