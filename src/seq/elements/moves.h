/* Moving whole elements. Each array of a layout is moved by itself, in a loop that is compiled for
 * the usual sizes and once for any other. */
#ifndef VQSORT_SEQ_ELEMENTS_MOVES_H
#define VQSORT_SEQ_ELEMENTS_MOVES_H

#include "seq/bytes.h"
#include "seq/elements/joined.h"

/* ---- Swaps ---- */

/* Element left + left_offsets[i] changes places with right + right_offsets[n - 1 - i], in order. */
typedef struct {
    size_t left, right;
    const lane *left_offsets, *right_offsets;
    size_t n;
} swap_list;

VQ_INLINE void swap_sized(char *base, size_t size, swap_list list) {
    char *const left = base + list.left * size, *const right = base + list.right * size;
    for (size_t i = 0; i < list.n; i++)
        swap_bytes(left + (ulane)list.left_offsets[i] * size,
                   right + (ulane)list.right_offsets[list.n - 1 - i] * size, size);
}

static VQ_NOINLINE void swap_in_array(char *base, size_t size, const swap_list *list) {
    if (size == 4)
        swap_sized(base, 4, *list);
    else if (size == 8)
        swap_sized(base, 8, *list);
    else if (size == 16)
        swap_sized(base, 16, *list);
    else
        swap_sized(base, size, *list);
}

static void swap_listed(const layout *array, const swap_list *list) {
    swap_in_array(array->base, array->stride, list);
    if (array->value_size)
        swap_in_array(array->values, array->value_size, list);
}

static void swap_elements(const layout *array, size_t i, size_t j) {
    static const lane zero = 0;
    swap_listed(array, &(swap_list){i, j, &zero, &zero, 1});
}

/* 0, 1, 2, ... n - 1 */
VQ_INLINE void count_up(lane *to, size_t n) {
    for (size_t i = 0; i < n; i++)
        to[i] = (lane)i;
}

static void mirror(const layout *array, size_t front, size_t back, size_t n) {
    const size_t lanes = reg_lanes();
    if (array->form == LAYOUT_PLAIN) {
        key *const keys = (key *)array->base;
        for (; lanes > 1 && n >= lanes; n -= lanes, front += lanes) {
            const vec v = vec_load(keys + front);
            vec_store(keys + front, vec_reverse(vec_load(keys + back + n - lanes), lanes));
            vec_store(keys + back + n - lanes, vec_reverse(v, lanes));
        }
    }
    lane offsets[PIECE_KEYS];
    count_up(offsets, min_size(n, PIECE_KEYS));
    for (size_t count; n > 0; n -= count, front += count) {
        count = min_size(n, PIECE_KEYS);
        swap_listed(array, &(swap_list){front, back + n - count, offsets, offsets, count});
    }
}

/* ---- Permutations ---- */

/* Element i is to become the former element tags[i] & mask. */
typedef struct {
    uint32_t *tags;
    uint32_t mask;
    size_t n;
} permutation;

VQ_INLINE void gather_sized(char *restrict to, const char *from, size_t size, permutation order) {
    VQ_UNROLL_BY_4
    for (size_t i = 0; i < order.n; i++)
        copy_element(to + i * size, from + (order.tags[i] & order.mask) * size, size);
}

/* By way of `copy`, which has room for all. */
static VQ_NOINLINE void gather_array(char *base, size_t size, permutation order, char *copy) {
    memcpy(copy, base, order.n * size);
    if (size == 4)
        gather_sized(base, copy, 4, order);
    else if (size == 8)
        gather_sized(base, copy, 8, order);
    else if (size == 16)
        gather_sized(base, copy, 16, order);
    else
        gather_sized(base, copy, size, order);
}

/* In place, for elements of any size. A tag's top bit marks an element that has been moved. */
static VQ_NOINLINE void follow_cycles(char *base, size_t size, permutation order) {
    const uint32_t moved = (uint32_t)1 << 31;
    char held[MAX_ELEMENT_BYTES];
    for (size_t offset = 0; offset < size; offset += sizeof held) {
        const size_t piece = min_size(size - offset, sizeof held);
        for (size_t i = 0; i < order.n; i++)
            order.tags[i] &= order.mask;
        for (size_t start = 0; start < order.n; start++) {
            if (order.tags[start] & moved || order.tags[start] == start)
                continue;
            size_t at = start;
            copy_element(held, base + at * size + offset, piece);
            for (size_t from; (from = order.tags[at]) != start; at = from) {
                copy_element(base + at * size + offset, base + from * size + offset, piece);
                order.tags[at] |= moved;
            }
            copy_element(base + at * size + offset, held, piece);
            order.tags[at] |= moved;
        }
    }
}

VQ_INLINE void permute_array(char *base, size_t size, permutation order, char *room, size_t bytes) {
    if (order.n * size <= bytes)
        gather_array(base, size, order, room);
    else
        follow_cycles(base, size, order);
}

/* ---- Block buffers ---- */

VQ_INLINE void part_sized(char *restrict keys, char *restrict values, const char *from,
                          size_t stride, size_t value_size, size_t n) {
    for (size_t i = 0; i < n; i++) {
        copy_element(keys + i * stride, from + i * (stride + value_size), stride);
        copy_element(values + i * value_size, from + i * (stride + value_size) + stride,
                     value_size);
    }
}

static void store_elements(const layout *array, size_t first, size_t n, void *from) {
    char *to = layout_at(array, first);
    if (array->form == LAYOUT_PLAIN)
        decode_keys((key *)to, from, n, &array->map);
    else if (!array->value_size)
        memcpy(to, from, n * array->stride);
    else if (pair_form_of(array) == TWO_ARRAYS)
        part_lanes((lane *)to, (lane *)value_address(array, first), from, 0, n);
    else
        part_sized(to, value_address(array, first), from, array->stride, array->value_size, n);
}

#endif
