/* vqsort_alloc, and sorts in every placement mode. Also run in builds without hwloc or OpenMP. */
#include <stdlib.h>
#include <string.h>

#include "inputs.h"
#include "reference.h"
#include "run_suite.h"

START_TEST(every_byte_can_be_used) {
    const size_t huge = (size_t)2 << 20;
    const size_t sizes[] = {0, 1, 4095, 4096, 4097, huge - 1, huge, 2 * huge + 1};
    enum { COUNT = sizeof sizes / sizeof *sizes };
    unsigned char *blocks[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        blocks[i] = vqsort_alloc(sizes[i], (vqsort_spread)_i);
        ck_assert(blocks[i] && (uintptr_t)blocks[i] % 64 == 0);
        memset(blocks[i], (int)i + 1, sizes[i]);
    }
    for (size_t i = 0; i < COUNT; i++) {
        size_t intact = 0;
        for (size_t at = 0; at < sizes[i]; at++)
            intact += blocks[i][at] == i + 1;
        ck_assert_uint_eq(intact, sizes[i]);
        vqsort_free(blocks[i]);
    }
}

START_TEST(impossible_requests_give_null) {
    ck_assert_ptr_null(vqsort_alloc(SIZE_MAX, VQSORT_BLOCKED));
    ck_assert_ptr_null(vqsort_alloc(SIZE_MAX - 4096, VQSORT_INTERLEAVED));
    ck_assert_ptr_null(vqsort_alloc(PTRDIFF_MAX, VQSORT_BLOCKED));
    ck_assert_ptr_null(vqsort_alloc(64, (vqsort_spread)2));
    vqsort_free(NULL);
}

START_TEST(every_mode_sorts) {
    enum { N = 300000, THREADS = 4 };
    uint64_t state = (uint64_t)_i;
    void *input = generate(N, VQSORT_I64, SHAPE_UNIFORM, &state);
    void *keys = vqsort_alloc(N * sizeof(int64_t), (vqsort_spread)(_i % 2));
    memcpy(keys, input, N * sizeof(int64_t));
    vqsort_thread_stats first;
    vqsort_stats stats = {.size = sizeof stats, .per_thread = &first, .per_thread_capacity = 1};
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = THREADS;
    options.placement = (vqsort_placement)_i;
    options.stats = &stats;
    ck_assert_int_eq(vqsort_sort(keys, N, VQSORT_I64, &options), VQSORT_OK);
    ck_assert(is_sorted_copy(keys, input, N, VQSORT_I64, NULL));
    ck_assert_int_eq(stats.threads, HAS_THREADS ? THREADS : 1);
    if (!HAS_HWLOC || options.placement == VQSORT_PLACEMENT_OFF)
        ck_assert_int_eq(first.node, -1);
    vqsort_free(keys);
    free(input);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_byte_can_be_used, 0, VQSORT_INTERLEAVED + 1);
    tcase_add_test(tests, impossible_requests_give_null);
    tcase_add_loop_test(tests, every_mode_sorts, 0, VQSORT_PLACEMENT_MIGRATE + 1);
}
