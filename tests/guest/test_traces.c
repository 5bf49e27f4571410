/* A call leaves the caller's thread and process as it found them. */
#include <dirent.h>
#include <fenv.h>
#include <malloc.h>
#include <omp.h>
#include <sched.h>
#include <signal.h>
#include <string.h>

#include "run_suite.h"
#include "situation.h"

enum { ASKED = 3 };

typedef struct {
    int asked;
    bool kept;
    outcome result;
} pinned_caller;

static void *call_while_pinned(void *argument) {
    pinned_caller *self = argument;
    cpu_set_t before, after;
    CPU_ZERO(&before);
    CPU_SET(sched_getcpu(), &before);
    const bool pinned = sched_setaffinity(0, sizeof before, &before) == 0;
    self->result = run_small(SHAPE_UNIFORM, self->asked);
    self->kept =
        pinned && sched_getaffinity(0, sizeof after, &after) == 0 && CPU_EQUAL(&before, &after);
    return NULL;
}

/* libomp gives each thread that it meets the mask of the first. */
START_TEST(affinity) {
    use_small_tuning();
    cpu_set_t before, after;
    ck_assert_int_eq(sched_getaffinity(0, sizeof before, &before), 0);
    expect_threads(run_small(SHAPE_UNIFORM, ASKED), ASKED, ASKED);
    ck_assert(sched_getaffinity(0, sizeof after, &after) == 0 && CPU_EQUAL(&before, &after));

    pinned_caller caller = {.asked = _i ? ASKED : 0};
    on_new_thread(call_while_pinned, &caller, 0);
    ck_assert(caller.kept);
    expect_threads(caller.result, _i ? ASKED : 1, _i ? ASKED : 1);
}
END_TEST

START_TEST(floating_point_mode_and_signal_mask) {
    use_small_tuning();
    femode_t modes[2];
    sigset_t masks[2];
    memset(modes, 0, sizeof modes);
    memset(masks, 0, sizeof masks);
    fesetround(FE_UPWARD);
    fegetmode(&modes[0]);
    pthread_sigmask(SIG_SETMASK, NULL, &masks[0]);
    const outcome result = run_small(SHAPE_EXTREMES, ASKED);
    fegetmode(&modes[1]);
    pthread_sigmask(SIG_SETMASK, NULL, &masks[1]);
    fesetround(FE_TONEAREST);
    expect_threads(result, ASKED, ASKED);
    ck_assert_mem_eq(&modes[0], &modes[1], sizeof *modes);
    ck_assert_mem_eq(&masks[0], &masks[1], sizeof *masks);
}
END_TEST

START_TEST(openmp_settings) {
    use_small_tuning();
    omp_set_num_threads(5);
    omp_set_dynamic(_i);
    omp_set_max_active_levels(3);
    omp_set_schedule(omp_sched_guided, 7);
    expect_threads(run_small(SHAPE_UNIFORM, ASKED), _i ? 1 : ASKED, ASKED);
    expect_threads(run_small(SHAPE_UNIFORM, 0), 1, HAS_OPENMP ? 5 : VQSORT_MAX_THREADS);
    omp_sched_t schedule;
    int chunk;
    omp_get_schedule(&schedule, &chunk);
    ck_assert(schedule == omp_sched_guided && chunk == 7);
    ck_assert_int_eq(omp_get_max_threads(), 5);
    ck_assert_int_eq(omp_get_max_active_levels(), 3);
    ck_assert_int_eq(omp_get_dynamic(), _i);
    omp_set_dynamic(false);
}
END_TEST

/* A sanitizer replaces the allocator, and looks for leaks itself. */
#ifndef VQ_INSTRUMENTED
static size_t open_files(void) {
    DIR *folder = opendir("/proc/self/fd");
    ck_assert_ptr_nonnull(folder);
    size_t count = 0;
    while (readdir(folder))
        count++;
    closedir(folder);
    return count;
}

static size_t heap_in_use(void) {
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

/* Of the whole process, so of hwloc and the runtime too, once the first calls have set those up. */
START_TEST(no_leak) {
    /* The allocator's caches count as in use. One least block lost in each call would be more. */
    enum { ROUNDS = 12, SLACK_BYTES = 4096 };
    use_small_tuning();
    for (int round = 0; round < 3; round++)
        expect_threads(run_small(SHAPE_UNIFORM, 0), 1, VQSORT_MAX_THREADS);
    const size_t files = open_files(), threads = process_status("Threads:"), heap = heap_in_use();
    for (int round = 0; round < ROUNDS; round++)
        expect_threads(run_small(SHAPE_UNIFORM, 0), 1, VQSORT_MAX_THREADS);
    ck_assert_uint_le(heap_in_use(), heap + SLACK_BYTES);
    ck_assert_uint_le(process_status("Threads:"), threads);
    ck_assert_uint_eq(open_files(), files);
}
END_TEST
#endif

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, affinity, 0, 2);
    tcase_add_test(tests, floating_point_mode_and_signal_mask);
#ifndef VQ_INSTRUMENTED
    tcase_add_test(tests, no_leak);
#endif
    tcase_add_loop_test(tests, openmp_settings, 0, 2);
}
