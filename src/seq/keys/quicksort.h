/* The moves of the vectorized Quicksort: two-way partitions, and networks. */
#ifndef VQSORT_SEQ_KEYS_QUICKSORT_H
#define VQSORT_SEQ_KEYS_QUICKSORT_H

#include "seq/elements/swap_partition.h"
#include "seq/elements/tiny.h"
#include "seq/plan/probe.h"
#include "seq/span.h"

/* The bound that `left` of n keys lie below, if they are spread evenly over [low, high].
 * The top lanes of those differ, and low < bound <= high. */
VQ_INLINE key interpolate(key low, key high, size_t left, size_t n) {
    const uint64_t whole = top_distance(low, high), fraction = (uint32_t)(left << 16) / (uint32_t)n;
    const uint64_t part = (whole >> 16) * fraction + ((whole & 0xFFFF) * fraction >> 16);
    return key_first_of((lane)((ulane)key_top(low) + part + 1));
}

/* A pivot that is the least key there can be goes left, or the left part would stay empty. */
VQ_INLINE key bound_from(const summary *probed, const span *range) {
    const key pivot = *(const key *)probed->pivot.bytes;
    if (ties_go_left(probed) || key_equal(pivot, range->low))
        return key_next(pivot);
    return pivot;
}

VQ_INLINE key bound_in_gap(const summary *probed) {
    return key_first_of((lane)((uint64_t)probed->gap_start + probed->widest_gap / 2 + 1));
}

/* Plain keys that are all wanted are encoded on the way, which saves a pass. The others stay as
 * they are stored, since most of them will not be met again. */
VQ_INLINE void split_at(const sorter *s, span *whole, span *left, key bound, bool encodes,
                        bool lopsided) {
    key *keys = keys_at(s, whole->first);
    const size_t first = whole->first, n = whole->n;
    size_t count;
    if (whole->state == STORED && !encodes) {
        count = partition_stored(s->array, (interval){first, first + n}, &bound, lopsided) - first;
    } else if (whole->state == STORED && n > SMALL_PARTITION_KEYS &&
               !map_is_identity(&s->array->map)) {
        count = encode_and_partition(keys, n, bound, &s->array->map);
        whole->state = TO_DECODE;
    } else {
        encode_span(s, whole);
        count = partition_keys(keys, n, bound);
    }
    divide_span(whole, left, bound, count);
}

VQ_INLINE void finish_by_network(const sorter *s, span *range) {
    key *keys = keys_at(s, range->first);
    if (range->state == STORED && range->n > MAX_TINY &&
        range->n <= MAX_MAPPED_ROWS * reg_lanes()) {
        sort_mapped_network(keys, range->n, &s->array->map);
        return;
    }
    encode_span(s, range);
    sort_network(keys, range->n);
}

#endif
