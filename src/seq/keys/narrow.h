/* Keys whose bounds lie close together are sorted as keys of half the width, in the same memory. */
#ifndef VQSORT_SEQ_KEYS_NARROW_H
#define VQSORT_SEQ_KEYS_NARROW_H

#include "seq/keys/pivot.h"
#include "seq/sorter.h"

#if VQ_KEY_BITS == 32
typedef int16_t half;
#else
typedef int32_t half;
#endif

/* The first so many go through a buffer, as the compiler vectorizes only between separate arrays.
 */
enum { CONVERTED_KEYS = 256 };

/* There are no narrower kernels for 16-bit keys, and tags serve the 128-bit ones. */
VQ_INLINE bool fits_half(key low, key high) {
    return (VQ_KEY_BITS == 32 || VQ_KEY_BITS == 64) && reg_lanes() > 1 &&
           top_distance(low, high) >> (LANE_BITS / 2) == 0;
}

VQ_INLINE void narrow_piece(half *restrict to, const lane *restrict from, size_t n, ulane middle) {
    for (size_t i = 0; i < n; i++)
        to[i] = (half)((ulane)from[i] - middle);
}

VQ_INLINE void widen_piece(lane *restrict to, const half *restrict from, size_t n, ulane middle) {
    for (size_t i = 0; i < n; i++)
        to[i] = (lane)((ulane)from[i] + middle);
}

/* Past the first piece, each is at most as long as all before it, and so clear of its source. */
static VQ_NOINLINE void narrow_keys(lane *keys, size_t n, ulane middle) {
    _Alignas(64) half first[CONVERTED_KEYS];
    const size_t count = min_size(n, CONVERTED_KEYS);
    narrow_piece(first, keys, count, middle);
    memcpy(keys, first, count * sizeof(half));
    for (size_t at = count; at < n; at *= 2)
        narrow_piece((half *)keys + at, keys + at, min_size(at, n - at), middle);
}

static VQ_NOINLINE void widen_keys(lane *keys, size_t n, ulane middle) {
    while (n > CONVERTED_KEYS) {
        const size_t at = (size_t)1 << (bit_width(n - 1) - 1);
        widen_piece(keys + at, (half *)keys + at, n - at, middle);
        n = at;
    }
    _Alignas(64) half first[CONVERTED_KEYS];
    memcpy(first, keys, n * sizeof(half));
    widen_piece(keys, first, n, middle);
}

/* fits_half(low, high). `level` samplesort levels have led to the range; -1 within Quicksort. */
static VQ_NOINLINE void sort_narrowed(sorter *s, key *keys, size_t n, key low, key high,
                                      int level) {
    const int64_t least = -((int64_t)1 << (8 * sizeof(half) - 1));
    const ulane middle = (ulane)((ulane)key_top(low) - (ulane)least);
    sorter narrow = sorter_for(keys, n, NULL, s->random);
    narrow.cached = 2 * s->cached;
    narrow.base_case = level < 0 ? SIZE_MAX : s->base_case;
    narrow.level = level;
    narrow_keys((lane *)keys, n, middle);
    vqsort_kernels(sizeof(half))
        ->sort_span(&narrow, n, least, least + (int64_t)top_distance(low, high));
    widen_keys((lane *)keys, n, middle);
    narrow.work_past_cache /= 2;
    sorter_count_pass(s, n);
    sorter_absorb(s, &narrow);
}

#endif
