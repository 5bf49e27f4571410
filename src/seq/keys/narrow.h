/* Keys whose bounds lie close together are sorted as keys of half the width, in the same memory. */
#ifndef VQSORT_SEQ_KEYS_NARROW_H
#define VQSORT_SEQ_KEYS_NARROW_H

#include "seq/indices/ties.h"
#include "seq/plan/probe.h"
#include "seq/span.h"

#if VQ_KEY_BITS == 32
typedef int16_t half;
#else
typedef int32_t half;
#endif

/* The first so many go through a buffer, as the compiler vectorizes only between separate arrays.
 */
enum { CONVERTED_KEYS = 256 };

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

/* Returns false, with the bounds drawn tight, if the keys lie too far apart. */
static VQ_NOINLINE bool sort_narrowed(sorter *s, span *range) {
    key *keys = keys_at(s, range->first);
    const size_t n = range->n;
    encode_span(s, range);
    if (!fits_half(top_distance(range->low, range->high), sizeof(key))) {
        const lane_extent extent = extent_of(keys, n).top;
        range->low = key_first_of((lane)extent.least);
        range->high = key_last_of((lane)extent.greatest);
    }
    const uint64_t reach = top_distance(range->low, range->high);
    if (!fits_half(reach, sizeof(key)) || reach == 0)
        return reach == 0;
    const int64_t least = -((int64_t)1 << (8 * sizeof(half) - 1));
    const ulane middle = (ulane)((ulane)key_top(range->low) - (ulane)least);
    sorter narrow = sorter_within(s, keys, n, NULL);
    narrow.cached *= 2;
    narrow_keys((lane *)keys, n, middle);
    vqsort_kernels(sizeof(half))->sort_span(&narrow, n, least, least + (int64_t)reach);
    widen_keys((lane *)keys, n, middle);
    narrow.work_past_cache /= 2;
    sorter_absorb(s, &narrow);
    return true;
}

#endif
