/* Kinds of keys that have broken sorting libraries, on every back end and type. */
#include <stdlib.h>
#include <string.h>

#include "calls.h"
#include "seq/numbers.h"
#include "seq/tuning.h"

typedef struct {
    char bytes[16];
} any_key;

static bool is_float(const trial *t) {
    return t->type >= VQSORT_F16;
}

/* A number with only the sign bit set, plus `add`. */
static any_key sign_plus(const trial *t, int add) {
    const size_t size = key_size(t->type);
    const uint64_t sign = (uint64_t)1 << (8 * min_size(size, 8) - 1);
    any_key key;
    put_bits(&key, size, sign - (add < 0), (size < 16 ? sign : 0) + (uint64_t)add);
    return key;
}

static any_key number(const trial *t, int64_t value) {
    any_key key;
    put_bits(&key, key_size(t->type), value < 0 ? UINT64_MAX : 0, (uint64_t)value);
    return key;
}

/* Of a floating-point type. Adding to the bits gives NaNs. */
static any_key infinity_plus(const trial *t, bool negative, uint64_t add) {
    static const uint64_t infinities[] = {0x7C00, 0x7F80, 0x7F800000, 0x7FF0000000000000};
    const size_t size = key_size(t->type);
    const uint64_t bits = infinities[t->type - VQSORT_F16] | (uint64_t)negative << (8 * size - 1);
    any_key key;
    put_bits(&key, size, 0, bits + add);
    return key;
}

/* Every key that is first or last in some order, and so could be mistaken for padding. */
static size_t list_ends(const trial *t, any_key ends[8]) {
    ends[0] = number(t, 0);
    ends[1] = number(t, -1);
    ends[2] = sign_plus(t, 0);
    ends[3] = sign_plus(t, -1);
    for (size_t i = 0; is_float(t) && i < 4; i++)
        ends[4 + i] = infinity_plus(t, i % 2, i / 2);
    return is_float(t) ? 8 : 4;
}

static void set_keys(const trial *t, void *keys, size_t begin, size_t end, any_key key) {
    for (size_t i = begin, size = key_size(t->type); i < end; i++)
        memcpy((char *)keys + i * size, &key, size);
}

/* The caller frees the result. */
static char *listed_keys(trial *t, const any_key *keys, size_t n) {
    t->n = n;
    char *packed = allocate(trial_bytes(t));
    for (size_t i = 0; i < n; i++)
        set_keys(t, packed, i, i + 1, keys[i]);
    return packed;
}

/* 1 natively; under an emulator, sizes are sampled. */
static size_t size_step(void) {
    return (16 / scaled(16)) | 1;
}

START_TEST(padding_displaces_no_key) {
    trial t = indexed_trial(_i);
    any_key ends[8], input[300];
    for (size_t end = list_ends(&t, ends); end-- > 0;) {
        set_keys(&t, input, 0, COUNT_OF(input), ends[end]);
        do {
            for (t.n = 1; t.n <= COUNT_OF(input); t.n += t.n < 9 ? 1 : size_step())
                check_sort_gives(&t, input, input);
        } while (next_order(&t));
    }
}
END_TEST

/* One value is all ones and one all zeros, so that a whole pair equals the padding. */
static void check_equal_keys_keep_values(trial *t, const void *input) {
    const size_t size = key_size(t->type);
    char *keys = place_keys(t, input), *values = place_keys(t, NULL);
    for (size_t i = 0; i < t->n; i++)
        set_keys(t, values, i, i + 1, number(t, (int64_t)i - 1));
    const uint64_t before = multiset_hash(keys, size, values, size, t->n);
    require(t, vqsort_by_key(keys, values, t->n, size, t->type, &t->options) == VQSORT_OK,
            "status");
    require(t, multiset_hash(keys, size, values, size, t->n) == before, "a value was lost");
    release(t, keys, trial_bytes(t));
    release(t, values, trial_bytes(t));
}

START_TEST(padding_takes_no_value) {
    trial t = indexed_trial(_i);
    any_key ends[8], input[300];
    for (size_t end = list_ends(&t, ends); end-- > 0;) {
        set_keys(&t, input, 0, COUNT_OF(input), ends[end]);
        do {
            for (t.n = 1; t.n <= COUNT_OF(input); t.n += 1 + t.n / 8 * size_step()) {
                check_equal_keys_keep_values(&t, input);
                check_records(&t, input, key_size(t.type) + 3, 1, false);
            }
        } while (next_order(&t));
    }
}
END_TEST

static trial float_trial(int index) {
    return new_trial(index / 4, (vqsort_type)(VQSORT_F16 + index % 4), (uint64_t)index);
}

START_TEST(nans_keep_their_bits) {
    trial t = new_trial(_i, VQSORT_F32, 1);
    const uint32_t input[] = {0x7FC00001, 0xFFC00002, 0x7F800001, 0x3F800000};
    t.n = COUNT_OF(input);
    uint32_t *sorted = checked_sort(&t, input);
    ck_assert_uint_eq(sorted[0], 0x3F800000);
    free(sorted);
}
END_TEST

START_TEST(nans_are_not_infinities) {
    trial t = float_trial(_i);
    const any_key infinity = infinity_plus(&t, false, 0);
    const any_key keys[] = {infinity_plus(&t, false, 1), infinity, number(&t, 1), infinity,
                            infinity_plus(&t, true, 2)};
    char *input = listed_keys(&t, keys, COUNT_OF(keys));
    do {
        for (size_t k = 0; k < t.n; k++) {
            check_select(&t, input, k);
            check_argselect(&t, input, k);
        }
        check_every_call(&t, input);
    } while (next_order(&t));
    free(input);
}
END_TEST

START_TEST(negative_zeros_come_first) {
    trial t = float_trial(_i);
    static any_key input[1000], expected[1000];
    t.n = COUNT_OF(input);
    const any_key zeros[] = {number(&t, 0), sign_plus(&t, 0)};
    for (size_t i = 0; i < t.n; i++)
        set_keys(&t, input, i, i + 1, zeros[i % 2]);
    do {
        set_keys(&t, expected, 0, t.n / 2, zeros[!t.options.descending]);
        set_keys(&t, expected, t.n / 2, t.n, zeros[t.options.descending]);
        check_sort_gives(&t, input, expected);
        check_every_call(&t, input);
    } while (next_order(&t));
}
END_TEST

/* Through Quicksort alone, and through a step. */
static void check_both_sorts(trial *t, const void *input) {
    do {
        t->options.base_case = 0;
        vqsort_tuning.cache_bytes = 0;
        check_sort(t, input);
        t->options.base_case = 64;
        vqsort_tuning.cache_bytes = 16;
        check_sort(t, input);
    } while (t->type < VQSORT_F16 && next_order(t));
}

/* Neighbours across each carry: of the sign, of zero, and from the low half of a 128-bit key. */
START_TEST(the_key_next_to_the_pivot) {
    trial t = indexed_trial(_i);
    any_key pairs[][2] = {{sign_plus(&t, 0), sign_plus(&t, -1)},
                          {number(&t, 0), number(&t, -1)},
                          {{{0}}, {{0}}},
                          {{{0}}, {{0}}}};
    put_bits(&pairs[2][0], 16, 1, 0);
    put_bits(&pairs[2][1], 16, 0, UINT64_MAX);
    put_bits(&pairs[3][0], 16, 0, (uint64_t)1 << 63);
    put_bits(&pairs[3][1], 16, 0, INT64_MAX);
    t.n = 1000 + scaled(2000);
    void *input = allocate(trial_bytes(&t));
    for (size_t pair = 0; pair < (key_size(t.type) == 16 ? 4 : 2); pair++) {
        for (int rare = 0; rare < 2; rare++) {
            for (size_t i = 0; i < t.n; i++)
                set_keys(&t, input, i, i + 1, pairs[pair][(i % 100 == 7) == rare]);
            check_both_sorts(&t, input);
        }
    }
    free(input);
}
END_TEST

/* The difference of the two keys does not fit their type. */
START_TEST(ranges_do_not_overflow) {
    trial t = indexed_trial(_i);
    t.n = 32768;
    void *input = allocate(trial_bytes(&t));
    set_keys(&t, input, 0, 100, sign_plus(&t, -1));
    set_keys(&t, input, 100, t.n, number(&t, -1));
    check_sort(&t, input);
    vqsort_tuning.min_presorted = SIZE_MAX;
    vqsort_tuning.min_counting = 2;
    check_sort(&t, input);
    t.n = 3000;
    check_both_sorts(&t, input);
    free(checked_argsort(&t, input));
    free(input);
}
END_TEST

START_TEST(every_order_of_three_keys) {
    static const int orders[][3] = {{1, 2, 3}, {1, 3, 2}, {2, 1, 3},
                                    {2, 3, 1}, {3, 1, 2}, {3, 2, 1}};
    trial t = indexed_trial(_i);
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        const any_key keys[] = {number(&t, orders[i][0]), number(&t, orders[i][1]),
                                number(&t, orders[i][2])};
        void *input = listed_keys(&t, keys, 3);
        check_every_call(&t, input);
        free(input);
    }
}
END_TEST

static void check_one_swap(trial *t, char *input, const void *sorted, size_t at) {
    const size_t size = key_size(t->type);
    if (at == 0 || at >= t->n)
        return;
    char *pair = input + (at - 1) * size, saved[32];
    memcpy(saved, pair, 2 * size);
    memcpy(pair, saved + size, size);
    memcpy(pair + size, saved, size);
    check_sort_gives(t, input, sorted);
    memcpy(pair, saved, 2 * size);
}

/* At the edges of vectors and cached pieces, and of the shares of the array and of its halves. */
START_TEST(one_swap_is_not_taken_for_sorted_or_reversed) {
    trial t = indexed_trial(_i);
    const size_t threads = _i % 4 ? 1 : 3;
    t.options.threads = (int)threads;
    vqsort_tuning.min_stripe_bytes = 256;
    vqsort_tuning.min_presorted = 64;
    t.n = 20000 / max_size(key_size(t.type), 2) + random_index(&t.random, 2);
    for (t.kind = SHAPE_SORTED; t.kind <= SHAPE_REVERSED; t.kind++) {
        char *input = trial_keys(&t), *sorted = checked_sort(&t, input);
        size_t edges[24], count = 0;
        for (size_t edge = 2; edge < t.n / 2; edge *= 2)
            edges[count++] = edge;
        for (size_t rank = 1; rank <= threads; rank++) {
            edges[count++] = share_start(t.n, rank, threads);
            edges[count++] = share_start(t.n / 2, rank, threads);
        }
        for (size_t i = 0; i < count; i++) {
            for (size_t at = edges[i] - 1; at <= edges[i] + 1; at++) {
                check_one_swap(&t, input, sorted, at);
                check_one_swap(&t, input, sorted, t.n - at);
            }
        }
        free(input);
        free(sorted);
    }
}
END_TEST

START_TEST(ties_of_an_argsort_are_the_same_everywhere) {
    trial t = indexed_trial(_i);
    const any_key high = number(&t, 100), keys[] = {high, high, high, number(&t, 0), high};
    const size_t expected[2][5] = {{3, 0, 1, 2, 4}, {0, 1, 2, 4, 3}};
    void *input = listed_keys(&t, keys, COUNT_OF(keys));
    do {
        size_t *order = checked_argsort(&t, input);
        require(&t, memcmp(order, expected[t.options.descending], sizeof *expected) == 0, "ties");
        free(order);
    } while (next_order(&t));
    free(input);
}
END_TEST

void add_tests(TCase *tests) {
    const int all = every_type_and_backend(), floats = 4 * backend_count();
    tcase_add_loop_test(tests, padding_displaces_no_key, 0, all);
    tcase_add_loop_test(tests, padding_takes_no_value, 0, all);
    tcase_add_loop_test(tests, nans_keep_their_bits, 0, backend_count());
    tcase_add_loop_test(tests, nans_are_not_infinities, 0, floats);
    tcase_add_loop_test(tests, negative_zeros_come_first, 0, floats);
    tcase_add_loop_test(tests, the_key_next_to_the_pivot, 0, all);
    tcase_add_loop_test(tests, ranges_do_not_overflow, 0, all);
    tcase_add_loop_test(tests, every_order_of_three_keys, 0, all);
    tcase_add_loop_test(tests, one_swap_is_not_taken_for_sorted_or_reversed, 0, all);
    tcase_add_loop_test(tests, ties_of_an_argsort_are_the_same_everywhere, 0, all);
}
