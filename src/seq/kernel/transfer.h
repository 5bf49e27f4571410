/* Loading and storing the elements of a layout. */
#ifndef VQSORT_SEQ_KERNEL_TRANSFER_H
#define VQSORT_SEQ_KERNEL_TRANSFER_H

#include "seq/kernel/copy.h"
#include "seq/layout.h"
#include "seq/numbers.h"

#if VQ_KEY_BITS == 16
typedef uint8_t half;
#elif VQ_KEY_BITS == 32
typedef uint16_t half;
#elif VQ_KEY_BITS == 64
typedef uint32_t half;
#else
typedef uint64_t half;
#endif

enum {
    TOP_HALF = VQ_BIG_ENDIAN ? 0 : 1,
    /* Layouts that take two steps go by pieces that stay in L1 between them. */
    PIECE_KEYS = 4096 / sizeof(key),
};

/* The compiler vectorizes these three loops. */
static void swap_halves(half *halves, size_t n) {
    for (size_t i = 0; i < n; i++) {
        const half first = halves[2 * i];
        halves[2 * i] = halves[2 * i + 1];
        halves[2 * i + 1] = first;
    }
}

static void join_halves(half *restrict to, const half *tops, const half *bottoms, size_t n) {
    for (size_t i = 0; i < n; i++) {
        to[2 * i + TOP_HALF] = tops[i];
        to[2 * i + 1 - TOP_HALF] = bottoms[i];
    }
}

static void part_halves(half *restrict tops, half *restrict bottoms, const half *from, size_t n) {
    for (size_t i = 0; i < n; i++) {
        tops[i] = from[2 * i + TOP_HALF];
        bottoms[i] = from[2 * i + 1 - TOP_HALF];
    }
}

static void load_piece(const layout *array, size_t first, size_t n, key *to) {
    const void *from = layout_at(array, first);
    if (array->form == LAYOUT_SPLIT) {
        join_halves((half *)to, from, (const half *)array->values + first, n);
    } else if (array->form == LAYOUT_SWAPPED) {
        if (to != from)
            copy_keys(to, from, n);
        swap_halves((half *)to, n);
    } else {
        vqsort_gather_fields(array, first, n, (char *)to);
    }
    encode_keys(to, to, n, &array->map);
}

static void store_piece(const layout *array, size_t first, size_t n, key *from) {
    void *to = layout_at(array, first);
    decode_keys(from, from, n, &array->map);
    if (array->form == LAYOUT_SPLIT) {
        part_halves(to, (half *)array->values + first, (const half *)from, n);
    } else if (array->form == LAYOUT_SWAPPED) {
        swap_halves((half *)from, n);
        if (to != from)
            copy_keys(to, from, n);
    } else {
        vqsort_scatter_fields(array, first, n, (const char *)from);
    }
}

static void load_elements(const layout *array, size_t first, size_t n, void *to) {
    if (array->form == LAYOUT_PLAIN) {
        encode_keys(to, (const key *)array->base + first, n, &array->map);
        return;
    }
    for (size_t i = 0; i < n; i += PIECE_KEYS)
        load_piece(array, first + i, min_size(n - i, PIECE_KEYS), (key *)to + i);
}

static void store_elements(const layout *array, size_t first, size_t n, void *from) {
    if (array->form == LAYOUT_PLAIN) {
        decode_keys((key *)array->base + first, from, n, &array->map);
        return;
    }
    for (size_t i = 0; i < n; i += PIECE_KEYS)
        store_piece(array, first + i, min_size(n - i, PIECE_KEYS), (key *)from + i);
}

/* Loaded keys to read: the array's own if they need no change, else a copy in `buffer`. */
VQ_INLINE const key *view_elements(const layout *array, size_t first, size_t n, key *buffer) {
    if (array->form == LAYOUT_PLAIN && map_is_identity(&array->map))
        return (const key *)array->base + first;
    load_elements(array, first, n, buffer);
    return buffer;
}

static key load_one(const layout *array, size_t index) {
    key k;
    if (array->form == LAYOUT_PLAIN)
        k = ((const key *)array->base)[index];
    else
        vqsort_gather_fields(array, index, 1, (char *)&k);
    return key_encode(k, &array->map);
}

#endif
