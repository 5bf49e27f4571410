/* The typed functions, the one-line forms, arguments, options and queries. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "calls.h"
#include "seq/numbers.h"
#include "seq/tuning.h"

/* ---- Typed functions and one-line forms ---- */

/* vqsort_typed_ calls the typed function of its argument, as vqsort() and vqsort_parallel() do. */
START_TEST(typed_functions) {
    trial t = indexed_trial(_i);
    for (size_t round = 0; round < 4 + scaled(20); round++) {
        const int threads = (int)(round / 2 % 4);
        vqsort_tuning.min_stripe_bytes = 4096;
        t.n = round < 4 ? DEFAULT_BASE_CASE - 1 + round / 2 : random_size(&t, 20000);
        t.kind = round < 4 ? SHAPE_UNIFORM : (shape)random_index(&t.random, SHAPE_COUNT);
        void *input = trial_keys(&t), *keys = place_keys(&t, input);
        ck_assert_int_eq(vqsort_typed_(keys, t.n, t.type, round % 2 ? &threads : NULL), VQSORT_OK);
        require(&t, is_sorted_copy(keys, input, t.n, t.type, NULL), "typed function");
        release(&t, keys, trial_bytes(&t));
        free(input);
    }
}
END_TEST

START_TEST(types_follow_from_pointers) {
    ck_assert_int_eq(VQSORT_TYPE_OF((int8_t *)0), VQSORT_I8);
    ck_assert_int_eq(VQSORT_TYPE_OF((uint8_t *)0), VQSORT_U8);
    ck_assert_int_eq(VQSORT_TYPE_OF((int16_t *)0), VQSORT_I16);
    ck_assert_int_eq(VQSORT_TYPE_OF((uint16_t *)0), VQSORT_U16);
    ck_assert_int_eq(VQSORT_TYPE_OF((int32_t *)0), VQSORT_I32);
    ck_assert_int_eq(VQSORT_TYPE_OF((const uint32_t *)0), VQSORT_U32);
    ck_assert_int_eq(VQSORT_TYPE_OF((long long *)0), VQSORT_I64);
    ck_assert_int_eq(VQSORT_TYPE_OF((unsigned long long *)0), VQSORT_U64);
    ck_assert_int_eq(VQSORT_TYPE_OF((float *)0), VQSORT_F32);
    ck_assert_int_eq(VQSORT_TYPE_OF((const double *)0), VQSORT_F64);
    ck_assert_int_eq(VQSORT_TYPE_OF((long *)0), LONG_MAX > INT32_MAX ? VQSORT_I64 : VQSORT_I32);
    ck_assert_int_eq(VQSORT_TYPE_OF((size_t *)0), SIZE_MAX > UINT32_MAX ? VQSORT_U64 : VQSORT_U32);
#ifdef __SIZEOF_INT128__
    ck_assert_int_eq(VQSORT_TYPE_OF((vqsort_int128_ *)0), VQSORT_I128);
    ck_assert_int_eq(VQSORT_TYPE_OF((vqsort_uint128_ *)0), VQSORT_U128);
#endif
}
END_TEST

static const int unsorted[] = {3, -1, 4, -5, 2}, ascending[] = {-5, -1, 2, 3, 4};

static int *fresh(int *keys) {
    return memcpy(keys, unsorted, sizeof unsorted);
}

static void expect_start(vqsort_status status, const int *keys, const int *expected, size_t n) {
    ck_assert_int_eq(status, VQSORT_OK);
    ck_assert(memcmp(keys, expected, n * sizeof *keys) == 0);
}

START_TEST(one_line_forms) {
    int keys[5];
    expect_start(vqsort(fresh(keys), 5), keys, ascending, 5);
    expect_start(vqsort_parallel(fresh(keys), 5, 0), keys, ascending, 5);
    expect_start(vqsort_keys(fresh(keys), 5, NULL), keys, ascending, 5);
    expect_start(vqsort_first(fresh(keys), 5, 2, NULL), keys, ascending, 2);
    expect_start(vqsort_nth(fresh(keys), 5, 3, NULL), keys + 3, ascending + 3, 1);
    const size_t offsets[] = {0, 2, 5};
    const int rows[] = {-1, 3, -5, 2, 4};
    expect_start(vqsort_rows(fresh(keys), offsets, 2, NULL), keys, rows, 5);
    char names[] = "dbeac";
    expect_start(vqsort_pairs(fresh(keys), names, 5, NULL), keys, ascending, 5);
    ck_assert_str_eq(names, "abcde");

    size_t indices[5];
    const size_t order[] = {3, 1, 4, 0, 2};
    ck_assert_int_eq(vqsort_nth_index(unsorted, 5, 2, indices, NULL), VQSORT_OK);
    ck_assert_uint_eq(indices[2], 4);
    ck_assert_int_eq(vqsort_indices(unsorted, 5, indices, NULL), VQSORT_OK);
    ck_assert(memcmp(indices, order, sizeof order) == 0);

    struct {
        char name;
        float mass;
    } particles[] = {{'c', 2.5F}, {'a', -3}, {'b', -1}};
    ck_assert_int_eq(vqsort_by_member(particles, 3, mass, NULL), VQSORT_OK);
    ck_assert(particles[0].name == 'a' && particles[1].name == 'b' && particles[2].name == 'c');
}
END_TEST

/* ---- Arguments ---- */

typedef enum {
    SORT,
    PARTIAL_SORT,
    ARGSORT,
    BY_KEY,
    RECORDS,
    SEGMENTS,
    SELECT,
    ARGSELECT,
    COMPARE,
    CALL_COUNT
} call_kind;

enum { N = 24 };

static struct {
    uint64_t keys[2 * N];
    uint32_t values[N];
    size_t indices[N];
} data, untouched;

typedef struct {
    void *keys, *values;
    size_t *indices;
    size_t n, k;
    vqsort_type type;
    const vqsort_options *options;
} arguments;

static arguments valid_arguments(void) {
    uint64_t state = 1;
    fill_random(&data, sizeof data, &state);
    untouched = data;
    return (arguments){data.keys, data.values, data.indices, N, 3, VQSORT_U64, NULL};
}

static int compare_bytes(const void *a, const void *b, void *context) {
    (void)context;
    return memcmp(a, b, 8);
}

static vqsort_status run_call(int kind, arguments a) {
    const size_t offsets[] = {0, a.n};
    switch (kind) {
    case SORT:
        return vqsort_sort(a.keys, a.n, a.type, a.options);
    case PARTIAL_SORT:
        return vqsort_partial_sort(a.keys, a.n, a.k, a.type, a.options);
    case ARGSORT:
        return vqsort_argsort(a.keys, a.n, a.indices, a.type, a.options);
    case BY_KEY:
        return vqsort_by_key(a.keys, a.values, a.n, 4, a.type, a.options);
    case RECORDS:
        return vqsort_records(a.keys, a.n, 16, 0, a.type, a.options);
    case SEGMENTS:
        return vqsort_segments(a.keys, offsets, 1, a.type, a.options);
    case SELECT:
        return vqsort_select(a.keys, a.n, a.k, a.type, a.options);
    case ARGSELECT:
        return vqsort_argselect(a.keys, a.n, a.k, a.indices, a.type, a.options);
    default:
        return vqsort_compare(a.keys, a.n, 8, compare_bytes, NULL, a.options);
    }
}

static bool is_untouched(void) {
    return memcmp(data.keys, untouched.keys, sizeof data.keys) == 0 &&
           memcmp(data.values, untouched.values, sizeof data.values) == 0 &&
           memcmp(data.indices, untouched.indices, sizeof data.indices) == 0;
}

static void expect_refusal(vqsort_status status, const char *why) {
    ck_assert_msg(status == VQSORT_INVALID_ARGUMENT, "%s: status %d", why, (int)status);
    ck_assert_msg(is_untouched(), "%s: the input changed", why);
}

static void expect_success(int kind, const vqsort_options *options) {
    arguments a = valid_arguments();
    a.options = options;
    ck_assert_int_eq(run_call(kind, a), VQSORT_OK);
    ck_assert(!is_untouched());
}

static void expect_bad_options(int kind, const vqsort_options *options, const char *why) {
    arguments a = valid_arguments();
    a.options = options;
    expect_refusal(run_call(kind, a), why);
}

START_TEST(bad_arrays_and_types) {
    expect_success(_i, NULL);
    const arguments valid = valid_arguments();
    arguments a = valid;
    a.keys = NULL;
    expect_refusal(run_call(_i, a), "null keys");
    const size_t too_many[] = {SIZE_MAX, SIZE_MAX / 8 + 2, SIZE_MAX / 16 + 1};
    for (size_t i = 0; i < COUNT_OF(too_many); i++) {
        a = valid;
        a.n = too_many[i];
        expect_refusal(run_call(_i, a), "more bytes than an array can have");
    }
    const int unknown[] = {-1, TYPE_COUNT, INT_MAX};
    for (size_t i = 0; _i != COMPARE && i < COUNT_OF(unknown); i++) {
        a = valid;
        a.type = (vqsort_type)unknown[i];
        expect_refusal(run_call(_i, a), "unknown type");
    }
}
END_TEST

START_TEST(bad_options) {
    const vqsort_options defaults = VQSORT_OPTIONS_INIT;
    vqsort_options o = defaults;
    o.threads = -1;
    expect_bad_options(_i, &o, "negative threads");
    o = defaults;
    o.placement = (vqsort_placement)(VQSORT_PLACEMENT_MIGRATE + 1);
    expect_bad_options(_i, &o, "unknown placement");
    o = defaults;
    o.reserved[sizeof o.reserved - 1] = 1;
    expect_bad_options(_i, &o, "an option of a later release");
    o.size = 0;
    expect_bad_options(_i, &o, "the same in options that were only zeroed");
    o = defaults;
    o.size = offsetof(vqsort_options, observer_context);
    expect_bad_options(_i, &o, "options smaller than any release's");
    vqsort_stats stats = VQSORT_STATS_INIT;
    stats.size = offsetof(vqsort_stats, phase_seconds);
    o = defaults;
    o.stats = &stats;
    expect_bad_options(_i, &o, "statistics smaller than any release's");
}
END_TEST

START_TEST(structs_of_a_later_release) {
    struct {
        vqsort_stats known;
        uint64_t later;
    } stats = {VQSORT_STATS_INIT, 77};
    struct {
        vqsort_options known;
        uint64_t later;
    } options = {VQSORT_OPTIONS_INIT, 0};
    stats.known.size = sizeof stats;
    options.known.size = sizeof options;
    options.known.stats = &stats.known;
    expect_success(_i, &options.known);
    ck_assert(stats.known.threads == 1 && stats.known.size == sizeof stats && stats.later == 77);
    options.later = 1;
    expect_bad_options(_i, &options.known, "a later option that asks for something");
}
END_TEST

START_TEST(empty_arrays_may_be_null) {
    vqsort_options options = VQSORT_OPTIONS_INIT;
    vqsort_stats stats = VQSORT_STATS_INIT;
    const vqsort_status expected =
        _i == SELECT || _i == ARGSELECT ? VQSORT_INVALID_ARGUMENT : VQSORT_OK;
    for (int variant = 0; variant < 4 * TYPE_COUNT; variant++) {
        options.stable = variant & 1;
        options.stats = variant & 2 ? &stats : NULL;
        const arguments a = {.type = (vqsort_type)(variant / 4), .options = &options};
        ck_assert_int_eq(run_call(_i, a), expected);
    }
}
END_TEST

START_TEST(bad_arguments_of_typed_functions) {
    const vqsort_type type = (vqsort_type)_i;
    const int two = 2, negative = -1;
    valid_arguments();
    ck_assert_int_eq(vqsort_typed_(NULL, 0, type, NULL), VQSORT_OK);
    ck_assert_int_eq(vqsort_typed_(NULL, 0, type, &two), VQSORT_OK);
    expect_refusal(vqsort_typed_(NULL, 1, type, NULL), "null keys");
    expect_refusal(vqsort_typed_(NULL, 1, type, &two), "null keys");
    expect_refusal(vqsort_typed_(NULL, 100000, type, &two), "null keys");
    expect_refusal(vqsort_typed_(data.keys, SIZE_MAX, type, NULL), "too many keys");
    expect_refusal(vqsort_typed_(data.keys, N, type, &negative), "negative threads");
}
END_TEST

START_TEST(bad_arguments_of_single_calls) {
    const vqsort_type type = valid_arguments().type;
    void *keys = data.keys;
    expect_refusal(vqsort_select(keys, N, N, type, NULL), "k = n");
    expect_refusal(vqsort_select(keys, N, SIZE_MAX, type, NULL), "k + 1 wraps");
    expect_refusal(vqsort_partial_sort(keys, N, N + 1, type, NULL), "k > n");
    expect_refusal(vqsort_argselect(keys, N, N, data.indices, type, NULL), "k = n");
    expect_refusal(vqsort_argselect(keys, N, 0, NULL, type, NULL), "null indices");
    expect_refusal(vqsort_argsort(keys, N, NULL, type, NULL), "null indices");
    expect_refusal(vqsort_by_key(keys, NULL, N, 4, type, NULL), "null values");
    expect_refusal(vqsort_by_key(keys, data.values, N, SIZE_MAX - 3, type, NULL), "huge values");
    expect_refusal(vqsort_records(keys, N, 0, 0, type, NULL), "empty records");
    expect_refusal(vqsort_records(keys, N, 7, 0, type, NULL), "a key larger than its record");
    expect_refusal(vqsort_records(keys, N, 16, 9, type, NULL), "a key past its record's end");
    expect_refusal(vqsort_records(keys, N, 16, SIZE_MAX - 3, type, NULL), "an offset that wraps");
    expect_refusal(vqsort_compare(keys, N, 8, NULL, NULL, NULL), "null comparator");
    expect_refusal(vqsort_compare(keys, N, 0, compare_bytes, NULL, NULL), "empty elements");
    expect_refusal(vqsort_segments(keys, NULL, 1, type, NULL), "null offsets");
    expect_refusal(vqsort_segments(keys, data.indices, SIZE_MAX, type, NULL), "too many rows");
    ck_assert_int_eq(vqsort_segments(NULL, NULL, 0, type, NULL), VQSORT_OK);
}
END_TEST

/* Wherever it is, and whichever thread finds it, no row may have been sorted. */
START_TEST(offsets_that_decrease) {
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = _i;
    vqsort_tuning.min_stripe_bytes = 16;
    const vqsort_type type = valid_arguments().type;
    for (size_t bad = 0; bad < 8; bad++) {
        size_t offsets[] = {0, 3, 6, 9, 12, 15, 18, 21, N};
        offsets[bad] = bad % 2 ? SIZE_MAX : offsets[bad + 1] + 1;
        expect_refusal(vqsort_segments(data.keys, offsets, 8, type, &options), "a decrease");
    }
    const size_t there_and_back[] = {0, N, 0}, backwards[] = {N, 0};
    expect_refusal(vqsort_segments(data.keys, there_and_back, 2, type, &options), "a decrease");
    expect_refusal(vqsort_segments(data.keys, backwards, 1, type, &options), "a decrease");
}
END_TEST

/* ---- Options ---- */

START_TEST(any_base_case_works) {
    static const size_t base_cases[] = {0, 1, 2, 3, SIZE_MAX / 2 + 1, SIZE_MAX};
    for (size_t i = 0; i < COUNT_OF(base_cases); i++) {
        trial t = random_trial((uint64_t)_i * 8 + i, 2000, true);
        t.options.base_case = base_cases[i];
        void *input = trial_keys(&t);
        check_every_call(&t, input);
        free(input);
    }
}
END_TEST

START_TEST(a_workspace_serves_one_call_after_another) {
    ck_assert(vqsort_workspace_create(-1) == NULL);
    vqsort_workspace_destroy(NULL);
    vqsort_workspace *workspace = vqsort_workspace_create(_i);
    ck_assert(workspace != NULL);
    for (size_t seed = 0; seed < 2 + scaled(12); seed++) {
        trial t = random_trial(seed * 4 + (size_t)_i, 3000, true);
        vqsort_stats stats = VQSORT_STATS_INIT;
        t.options.workspace = workspace;
        t.options.stats = &stats;
        void *input = trial_keys(&t);
        check_every_call(&t, input);
        require(&t, _i == 0 || stats.threads <= _i, "more threads than the workspace has");
        free(input);
    }
    vqsort_workspace_destroy(workspace);
}
END_TEST

static void count_visits(size_t begin, size_t end, void *context) {
    unsigned char *visits = context;
    for (size_t i = begin; i < end; i++)
        visits[i]++;
}

START_TEST(a_loop_visits_each_index_once) {
    static const size_t sizes[] = {0, 1, 2, 7, 1000};
    const size_t n = sizes[_i / 2], bytes = _i % 2 ? SIZE_MAX : 1;
    unsigned char visits[1001] = {0};
    vqsort_stats stats = VQSORT_STATS_INIT;
    const vqsort_options options = {.threads = 3, .stats = &stats}, bad = {.threads = -1};
    ck_assert_int_eq(vqsort_parallel_for(n, bytes, NULL, visits, NULL), VQSORT_INVALID_ARGUMENT);
    ck_assert_int_eq(vqsort_parallel_for(n, bytes, count_visits, visits, &bad),
                     VQSORT_INVALID_ARGUMENT);
    ck_assert_int_eq(vqsort_parallel_for(n, bytes, count_visits, visits, &options), VQSORT_OK);
    for (size_t i = 0; i < sizeof visits; i++)
        ck_assert_int_eq(visits[i], i < n);
    ck_assert_int_eq(stats.threads, HAS_THREADS && bytes > 1 && n > 1 ? (int)min_size(n, 3) : 1);
}
END_TEST

/* ---- Queries ---- */

START_TEST(queries) {
    ck_assert_str_eq(vqsort_version(), VQSORT_VERSION);
    ck_assert_str_eq(vqsort_status_string(VQSORT_OK), "success");
    ck_assert_str_eq(vqsort_status_string(VQSORT_INVALID_ARGUMENT), "invalid argument");
    ck_assert_str_eq(vqsort_status_string(VQSORT_OUT_OF_MEMORY), "out of memory");
    ck_assert_str_eq(vqsort_status_string((vqsort_status)99), "unknown status");
    for (int type = 0; type < TYPE_COUNT; type++)
        ck_assert_uint_eq(vqsort_type_size((vqsort_type)type), key_size((vqsort_type)type));
    ck_assert_uint_eq(vqsort_type_size((vqsort_type)TYPE_COUNT), 0);
    ck_assert_uint_eq(vqsort_type_size((vqsort_type)-1), 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, typed_functions, 0, every_type_and_backend());
    tcase_add_test(tests, types_follow_from_pointers);
    tcase_add_test(tests, one_line_forms);
    tcase_add_loop_test(tests, bad_arrays_and_types, 0, CALL_COUNT);
    tcase_add_loop_test(tests, bad_options, 0, CALL_COUNT);
    tcase_add_loop_test(tests, structs_of_a_later_release, 0, CALL_COUNT);
    tcase_add_loop_test(tests, empty_arrays_may_be_null, 0, CALL_COUNT);
    tcase_add_loop_test(tests, bad_arguments_of_typed_functions, 0, TYPE_COUNT);
    tcase_add_test(tests, bad_arguments_of_single_calls);
    tcase_add_loop_test(tests, offsets_that_decrease, 1, 4);
    tcase_add_loop_test(tests, any_base_case_works, 0, (int)scaled(8));
    tcase_add_loop_test(tests, a_workspace_serves_one_call_after_another, 0, 4);
    tcase_add_loop_test(tests, a_loop_visits_each_index_once, 0, 10);
    tcase_add_test(tests, queries);
}
