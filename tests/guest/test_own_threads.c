/* The threads that the library starts itself, in any build. */
#include <pthread.h>
#include <sched.h>
#include <signal.h>

#include "par/team/pool.h"
#include "run_suite.h"
#include "situation.h"

enum { MOST = 22 };

typedef struct {
    size_t size;
    cpu_set_t mask;
    int visits[MOST];
    _Atomic size_t faults;
} roll_call;

static void answer(size_t index, size_t size, void *argument) {
    roll_call *r = argument;
    cpu_set_t own;
    sigset_t blocked;
    pthread_sigmask(SIG_SETMASK, NULL, &blocked);
    r->visits[index]++;
    r->faults += size != r->size || sched_getaffinity(0, sizeof own, &own) != 0 ||
                 !CPU_EQUAL(&own, &r->mask) || sigismember(&blocked, SIGINT) != (index > 0);
}

static bool all_answer(size_t size) {
    roll_call r = {.size = size};
    bool right = sched_getaffinity(0, sizeof r.mask, &r.mask) == 0 &&
                 vqsort_run_pool(size, NULL, answer, &r);
    for (size_t i = 0; i < MOST; i++)
        right = right && r.visits[i] == (i < size);
    return right && r.faults == 0;
}

START_TEST(threads_are_kept_until_they_are_released) {
    ck_assert(all_answer(2)); /* a sanitizer starts a thread of its own with the first */
    const size_t others = process_status("Threads:") - 1;
    for (size_t round = 0; round < 100; round++)
        ck_assert(all_answer(2 + round * 5 % (MOST - 1)));
    ck_assert(threads_come_to(others + MOST - 1));
    vqsort_release_memory();
    ck_assert(threads_come_to(others));
}
END_TEST

static _Atomic size_t failures;

static void *call_pinned_or_not(void *pinned) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    failures += pinned && sched_setaffinity(0, sizeof one, &one) != 0;
    for (size_t round = 0; round < 30; round++) {
        failures += !all_answer(2 + round % 5);
        if (round % 10 == 0)
            vqsort_release_memory();
    }
    return NULL;
}

START_TEST(each_caller_gets_threads_with_its_own_mask) {
    pthread_t callers[4];
    for (size_t i = 0; i < 4; i++)
        ck_assert_int_eq(
            pthread_create(&callers[i], NULL, call_pinned_or_not, i % 2 ? callers : NULL), 0);
    for (size_t i = 0; i < 4; i++)
        pthread_join(callers[i], NULL);
    ck_assert_uint_eq(failures, 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, threads_are_kept_until_they_are_released);
    tcase_add_test(tests, each_caller_gets_threads_with_its_own_mask);
}
