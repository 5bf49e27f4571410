/* The memory that a large team leaves for the next call. */
#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "heap.h"
#include "reference.h"
#include "run_suite.h"
#include "seq/tuning.h"
#include "situation.h"

enum { LARGE = 16 };

static bool sorts_on(int threads) {
    uint64_t state = 1;
    void *input = generate(FEW_KEYS, VQSORT_U64, SHAPE_UNIFORM, &state);
    void *keys = duplicate(input, FEW_KEYS * sizeof(uint64_t));
    const vqsort_options options = small_options(threads);
    const bool right = vqsort_sort(keys, FEW_KEYS, VQSORT_U64, &options) == VQSORT_OK &&
                       is_sorted_copy(keys, input, FEW_KEYS, VQSORT_U64, NULL);
    free(keys);
    free(input);
    return right;
}

static bool maps_memory_for(int threads) {
    watch_heap(0, 0);
    ck_assert(sorts_on(threads));
    return stop_watching_heap().bytes > (size_t)threads * BUFFER_BYTES;
}

static size_t released_kib(void (*release)(void)) {
    const size_t before = process_status("VmSize:");
    release();
    return before - process_status("VmSize:");
}

START_TEST(it_serves_later_calls_until_it_is_released) {
    use_small_tuning();
    vqsort_release_memory();
    ck_assert(maps_memory_for(LARGE));
    ck_assert(!maps_memory_for(LARGE) && !maps_memory_for(3));
    ck_assert(maps_memory_for(2 * LARGE) && !maps_memory_for(LARGE));
    const size_t kept = released_kib(vqsort_release_memory);
    ck_assert_uint_gt(kept, (size_t)2 * LARGE * BUFFER_BYTES / 1024);
    ck_assert_uint_eq(released_kib(vqsort_release_memory), 0);
    ck_assert(maps_memory_for(LARGE));
}
END_TEST

START_TEST(a_repeated_call_takes_few_page_faults) {
    enum { N = 1 << 22, THREADS = 256 };
    vqsort_tuning.min_stripe_bytes = N * sizeof(uint64_t) / THREADS;
    uint64_t state = 1, *keys = allocate(N * sizeof *keys);
    vqsort_stats stats = VQSORT_STATS_INIT;
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = THREADS;
    options.stats = &stats;
    struct rusage before, after;
    for (int round = 0; round < 3; round++) {
        fill_random(keys, N * sizeof *keys, &state);
        getrusage(RUSAGE_SELF, &before);
        ck_assert_int_eq(vqsort_sort(keys, N, VQSORT_U64, &options), VQSORT_OK);
        getrusage(RUSAGE_SELF, &after);
    }
    ck_assert(stats.threads == THREADS && is_in_order(keys, N, sizeof *keys, VQSORT_U64, NULL));
    ck_assert_int_le(after.ru_minflt - before.ru_minflt, 2000);
    free(keys);
}
END_TEST

static _Atomic size_t failures;

static void *sort_and_release(void *argument) {
    (void)argument;
    for (int round = 0; round < 10; round++) {
        failures += !sorts_on(LARGE + round % 3);
        if (round % 4 == 0)
            vqsort_release_memory();
    }
    return NULL;
}

START_TEST(calls_at_once_leak_none_of_it) {
    use_small_tuning();
    pthread_t callers[3];
    vqsort_release_memory();
    watch_heap(0, 0);
    for (size_t i = 0; i < 3; i++)
        if (pthread_create(&callers[i], NULL, sort_and_release, NULL) != 0)
            abort();
    for (size_t i = 0; i < 3; i++)
        pthread_join(callers[i], NULL);
    vqsort_release_memory();
    ck_assert_uint_eq(stop_watching_heap().leaked, 0);
    ck_assert_uint_eq(failures, 0);
}
END_TEST

static bool sorts_and_releases(void) {
    return sorts_on(LARGE) && released_kib(vqsort_release_memory) > 0 && sorts_on(LARGE);
}

START_TEST(a_child_has_its_own_copy) {
    use_small_tuning();
    ck_assert(sorts_on(LARGE));
    ck_assert(holds_in_child(sorts_and_releases));
    ck_assert(!maps_memory_for(LARGE));
}
END_TEST

static void *library;

static void unload(void) {
    dlclose(library);
}

START_TEST(unloading_frees_it) {
    enum { N = LARGE * 65536 };
    library = dlopen(SHARED_LIBRARY, RTLD_NOW);
    ck_assert_ptr_nonnull(library);
    vqsort_status (*sort)(void *, size_t, vqsort_type, const vqsort_options *);
    *(void **)&sort = dlsym(library, "vqsort_sort");
    uint64_t state = 1;
    void *keys = generate(N, VQSORT_U64, SHAPE_UNIFORM, &state);
    const vqsort_options options = small_options(LARGE);
    ck_assert_int_eq(sort(keys, N, VQSORT_U64, &options), VQSORT_OK);
    ck_assert_uint_gt(released_kib(unload), (size_t)LARGE * BUFFER_BYTES / 1024);
    free(keys);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, it_serves_later_calls_until_it_is_released);
    tcase_add_test(tests, a_repeated_call_takes_few_page_faults);
    tcase_add_test(tests, calls_at_once_leak_none_of_it);
    tcase_add_test(tests, a_child_has_its_own_copy);
    tcase_add_test(tests, unloading_frees_it);
}
