/* The benchmark's checks must be able to fail, and its inputs must be what their names say. */
#include <string.h>

#include "common/check.h"
#include "common/shapes.h"
#include "run_suite.h"

enum { N = 2000 };
static uint128 keys[N], parts[N];

static view make(vqsort_type type, const char *shape) {
    const input in = {type, parse_shape(shape), N, 7};
    generate(&in, keys);
    return view_of(keys, N, type);
}

START_TEST(order_of_shapes) {
    const vqsort_type type = (vqsort_type)_i;
    ck_assert(is_sorted(make(type, "sorted")));
    ck_assert(!is_sorted(make(type, "uniform")));
    const view tail = make(type, "random_tail");
    ck_assert(!is_sorted(tail) && is_sorted(subview(tail, 0, N - N / 100)));
    view reversed = make(type, "reversed");
    ck_assert(!is_sorted(reversed));
    reversed.descending = true;
    ck_assert(is_sorted(reversed));
}
END_TEST

START_TEST(parts_make_the_whole) {
    const size_t size = key_types[_i].size;
    for (size_t shape = 0; shape_name(shape); shape++) {
        const input in = {(vqsort_type)_i, shape, N, 7};
        generate(&in, keys);
        generate_part(&in, 0, 33, parts, size);
        generate_part(&in, 33, N - 33, (char *)parts + 33 * size, size);
        ck_assert(memcmp(keys, parts, N * size) == 0);
    }
}
END_TEST

START_TEST(hash_sees_every_bit_but_no_order) {
    const uint64_t hash = content_hash(make((vqsort_type)_i, "sorted"));
    const view v = make((vqsort_type)_i, "reversed");
    ck_assert(content_hash(v) == hash);
    unsigned char *bytes = (unsigned char *)keys;
    for (size_t bit = 0; bit < 8 * v.stride; bit++) {
        bytes[bit / 8] ^= (unsigned char)(1U << bit % 8);
        ck_assert(content_hash(v) != hash);
        bytes[bit / 8] ^= (unsigned char)(1U << bit % 8);
    }
}
END_TEST

START_TEST(hash_keeps_pairs_together) {
    const int32_t pair_keys[] = {1, 2}, values[] = {5, 6}, swapped[] = {6, 5};
    view v = view_of(pair_keys, 2, VQSORT_I32);
    v.value_size = v.value_stride = sizeof *values;
    v.values = (const char *)values;
    const uint64_t hash = content_hash(v);
    v.values = (const char *)swapped;
    ck_assert(content_hash(v) != hash);
}
END_TEST

START_TEST(partial_orders) {
    const float floats[] = {-1, -2, 0.5F, 3, 0.5F};
    const view v = view_of(floats, 5, VQSORT_F32);
    ck_assert(is_selected(v, 2) && !is_selected(v, 0) && !is_selected(v, 4));
    ck_assert(is_argsorted(v, (size_t[]){1, 0, 2, 4, 3}));
    ck_assert(!is_argsorted(v, (size_t[]){1, 0, 4, 2, 3}));
    ck_assert(!is_argsorted(v, (size_t[]){1, 0, 2, 4, 5}));
    ck_assert(is_argselected(v, (size_t[]){0, 1, 2, 3, 4}, 2));
    ck_assert(!is_argselected(v, (size_t[]){0, 1, 4, 3, 2}, 2));
    ck_assert(!is_argselected(v, (size_t[]){0, 0, 2, 3, 4}, 2));
    const view integers = view_of((int16_t[]){-1, -5, 0}, 3, VQSORT_I16);
    ck_assert(is_split_at_zero(integers, 2) && !is_split_at_zero(integers, 3));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, order_of_shapes, 0, KEY_TYPE_COUNT);
    tcase_add_loop_test(tests, parts_make_the_whole, 0, KEY_TYPE_COUNT);
    tcase_add_loop_test(tests, hash_sees_every_bit_but_no_order, 0, KEY_TYPE_COUNT);
    tcase_add_test(tests, hash_keeps_pairs_together);
    tcase_add_test(tests, partial_orders);
}
