/* Calls whose lists of columns, arrays, ranks or rows are long, on a small stack. */
#include <stdlib.h>

#include "knobs.h"
#include "run_suite.h"
#include "situation.h"

enum { STACK_BYTES = 64 * 1024, ROWS = 5000 };

typedef struct {
    size_t length;
    vqsort_options options;
    void (*check)(size_t length, const vqsort_options *options);
} request;

/* Column c has its one in row c, so each column parts a single row from the others. */
static void one_hot_table(size_t count, const vqsort_options *options) {
    double *diagonal = calloc(ROWS + count, sizeof *diagonal);
    vqsort_column *columns = calloc(count, sizeof *columns);
    static uint64_t order[ROWS];
    diagonal[count] = 1;
    for (size_t c = 0; c < count; c++)
        columns[c] = (vqsort_column){.keys = diagonal + count - c, .type = VQSORT_F64};
    static const size_t wanted[] = {ROWS, ROWS / 2, 10};
    for (size_t w = 0; w < sizeof wanted / sizeof *wanted; w++) {
        ck_assert(!vqsort_order(columns, count, ROWS, wanted[w], order, VQSORT_U64, options));
        size_t i = 0;
        while (i < wanted[w] && order[i] == (i + count < ROWS ? i + count : ROWS - 1 - i))
            i++;
        ck_assert_uint_eq(i, wanted[w]);
    }
    free(columns);
    free(diagonal);
}

static void many_arrays(size_t count, const vqsort_options *options) {
    enum { N = 3 };
    static const int32_t rotation[N] = {1, 2, 0};
    uint32_t(*data)[N] = calloc(count, sizeof *data);
    vqsort_array *arrays = calloc(count, sizeof *arrays);
    for (size_t a = 0; a < count; a++) {
        arrays[a] = (vqsort_array){data[a * 7919 % count], sizeof **data};
        data[a][0] = 1;
    }
    ck_assert(!vqsort_permute(arrays, count, N, rotation, VQSORT_I32, options));
    arrays[count - 1].data = data[0] + N - 1;
    ck_assert(vqsort_permute(arrays, count, N, rotation, VQSORT_I32, options));
    size_t moved = 0;
    for (size_t a = 0; a < count; a++)
        moved += data[a][2];
    ck_assert_uint_eq(moved, count);
    free(arrays);
    free(data);
}

/* The ranks, which then serve as offsets, thin out geometrically. */
static void many_ranks_and_rows(size_t count, const vqsort_options *options) {
    enum { N = 1 << 19 };
    static uint32_t keys[N];
    size_t *ranks = calloc(count, sizeof *ranks), right = 0;
    for (size_t r = 0; r < count; r++)
        ranks[r] = r + (count - r < 19 ? (N - count) >> (count - r) : 0);
    for (size_t i = 0; i < N; i++)
        keys[i] = (uint32_t)(i * 40503 % N);
    ck_assert(!vqsort_select_many(keys, N, ranks, count, VQSORT_U32, options));
    ck_assert(!vqsort_segments(keys, ranks, count - 1, VQSORT_U32, options));
    while (right <= ranks[count - 1] && keys[right] == right)
        right++;
    ck_assert_uint_eq(right, ranks[count - 1] + 1);
    free(ranks);
}

static void *serve(void *argument) {
    const request *r = argument;
    r->check(r->length, &r->options);
    return NULL;
}

START_TEST(on_a_small_stack) {
    const request requests[] = {
        {80, .check = one_hot_table},         {800, .check = one_hot_table},
        {2000, .check = many_arrays},         {200000, .check = many_arrays},
        {2000, .check = many_ranks_and_rows}, {200000, .check = many_ranks_and_rows}};
    if (_i)
        use_small_tuning();
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++) {
        request r = requests[i];
        r.options = _i ? small_options(3) : (vqsort_options){.threads = 1};
        on_new_thread(serve, &r, STACK_BYTES);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, on_a_small_stack, 0, 2);
}
