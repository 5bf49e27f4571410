/* A thread can lose its CPU between claiming a block and copying it. That is too rare to wait for,
 * so the linker's --wrap makes threads sleep just before some of their copies. */
#include <stdlib.h>
#include <time.h>

#include "reference.h"
#include "run_suite.h"
#include "situation.h"

enum { COPIES_PER_STALL = 16, STALL_NS = 200000, SORTS = 40, N = 3000, THREADS = 5 };

static _Thread_local bool moving_blocks;
static _Atomic size_t stalls;

// NOLINTBEGIN(bugprone-reserved-identifier)
void *__real_memmove(void *to, const void *from, size_t bytes);

void *__wrap_memmove(void *to, const void *from, size_t bytes) {
    static _Thread_local uint64_t state;
    if (moving_blocks && random_index(&state, COPIES_PER_STALL) == 0) {
        stalls++;
        nanosleep(&(struct timespec){.tv_nsec = STALL_NS}, NULL);
    }
    return __real_memmove(to, from, bytes);
}
// NOLINTEND(bugprone-reserved-identifier)

static void note_phase(const vqsort_event *event, void *context) {
    (void)context;
    moving_blocks =
        event->start && event->count == N &&
        (event->phase == VQSORT_PHASE_PERMUTATION || event->phase == VQSORT_PHASE_CLEANUP);
}

START_TEST(stalled_threads_lose_no_block) {
    use_small_tuning();
    vqsort_options options = small_options(THREADS);
    options.observer = note_phase;
    uint64_t state = (uint64_t)_i;
    void *keys = generate(N, VQSORT_U64, SHAPE_UNIFORM, &state);
    void *input = duplicate(keys, N * sizeof(uint64_t));
    stalls = 0;
    ck_assert_int_eq(vqsort_sort(keys, N, VQSORT_U64, &options), VQSORT_OK);
    ck_assert(is_sorted_copy(keys, input, N, VQSORT_U64, NULL));
    ck_assert_uint_gt(stalls, 0);
    free(keys);
    free(input);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, stalled_threads_lose_no_block, 0, SORTS);
}
