/* The stable order of up to MAX_TINY elements, by counting for each the keys that go before it.
 * n is more than half of `size`, a constant, and at most all of it. */
#ifndef VQSORT_SEQ_ELEMENTS_TINY_H
#define VQSORT_SEQ_ELEMENTS_TINY_H

#include "seq/elements/moves.h"
#include "seq/keys/network.h"

VQ_INLINE void rank_tiny(const layout *array, size_t n, size_t size, size_t *ranks) {
    key keys[MAX_TINY];
    VQ_UNROLL
    for (size_t i = 0; i < MAX_TINY; i++) {
        ranks[i] = i;
        keys[i] = key_last_of(LANE_MAX);
        if (i < size && is_present(i, n, size))
            keys[i] = key_of(array, i);
    }
    VQ_UNROLL
    for (size_t i = 1; i < MAX_TINY; i++) {
        VQ_UNROLL
        for (size_t j = 0; j < MAX_TINY; j++) {
            if (j < i && i < size) {
                const size_t passes = key_less(keys[i], keys[j]);
                ranks[i] -= passes;
                ranks[j] += passes;
            }
        }
    }
}

VQ_INLINE void scatter_tiny(char *base, size_t bytes, size_t n, size_t size, const size_t *ranks) {
    char copy[MAX_TINY][MAX_KEY_BYTES];
    VQ_UNROLL
    for (size_t i = 0; i < MAX_TINY; i++) {
        if (i < size)
            memcpy(copy[i], base + (is_present(i, n, size) ? i : 0) * bytes, bytes);
    }
    VQ_UNROLL
    for (size_t i = 0; i < MAX_TINY; i++) {
        if (i < size && is_present(i, n, size))
            memcpy(base + ranks[i] * bytes, copy[i], bytes);
    }
}

static VQ_NOINLINE void permute_tiny(char *base, size_t bytes, permutation order) {
    char copy[MAX_ELEMENT_BYTES];
    permute_array(base, bytes, order, copy, sizeof copy);
}

VQ_INLINE void move_tiny(char *base, size_t bytes, size_t n, size_t size, const size_t *ranks) {
    if (bytes == 4) {
        scatter_tiny(base, 4, n, size, ranks);
    } else if (bytes == 8) {
        scatter_tiny(base, 8, n, size, ranks);
    } else if (bytes == 16) {
        scatter_tiny(base, 16, n, size, ranks);
    } else if (bytes > 0) {
        uint32_t tags[MAX_TINY];
        VQ_UNROLL
        for (size_t i = 0; i < MAX_TINY; i++)
            tags[ranks[i]] = (uint32_t)i;
        permute_tiny(base, bytes, (permutation){tags, MAX_TINY - 1, n});
    }
}

VQ_INLINE void order_sized(const layout *array, size_t n, size_t size, uint64_t *indices) {
    size_t ranks[MAX_TINY];
    rank_tiny(array, n, size, ranks);
    if (!indices) {
        move_tiny(array->base, array->stride, n, size, ranks);
        move_tiny(array->values, array->value_size, n, size, ranks);
        return;
    }
    VQ_UNROLL
    for (size_t i = 0; i < MAX_TINY; i++) {
        if (i < size && is_present(i, n, size))
            indices[ranks[i]] = i;
    }
}

/* n >= 2. Writes the order to `indices`, or else moves the elements. */
static VQ_NOINLINE void order_tiny(const layout *array, size_t n, uint64_t *indices) {
    if (n == 2)
        order_sized(array, n, 2, indices);
    else if (n <= 4)
        order_sized(array, n, 4, indices);
    else
        order_sized(array, n, MAX_TINY, indices);
}

#endif
