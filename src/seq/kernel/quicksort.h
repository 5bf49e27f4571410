/* The vectorized Quicksort. */
#ifndef VQSORT_SEQ_KERNEL_QUICKSORT_H
#define VQSORT_SEQ_KERNEL_QUICKSORT_H

#include "seq/heapsort.h"
#include "seq/kernel/partition.h"
#include "seq/kernel/pivot.h"
#include "seq/sorter.h"

#if VQ_KEY_BITS == 128
#include "seq/kernel/tagged_network.h"
#endif

/* Every key is in [low, high], so a range whose bounds meet is finished. */
typedef struct {
    size_t first, n;
    key low, high;
    bool even; /* the last split found the keys spread evenly between the bounds */
} span;

/* A pivot from the bounds saves the sampling, but in a longer range a wrong guess costs more. */
enum { MAX_INTERPOLATED = DEFAULT_BASE_CASE };

VQ_INLINE span span_of_all(size_t n) {
    return (span){0, n, key_first_of(LANE_MIN), key_last_of(LANE_MAX), false};
}

/* The bound that sends a splitter's ties to the left, or to the right. */
VQ_INLINE key bound_for(key splitter, bool ties_left) {
    if (ties_left)
        return key_next(splitter);
    return splitter;
}

VQ_INLINE key *keys_at(const sorter *s, size_t first) {
    return (key *)s->keys + first;
}

/* n >= reg_lanes() */
static bool all_equal(const key *keys, size_t n, key value) {
    const size_t lanes = reg_lanes();
    const vec expected = vec_set(value);
    for (size_t i = 0; i < n; i += lanes) {
        const vec v = vec_load(keys + min_size(i, n - lanes));
        if (vec_any_less(v, expected) || vec_any_less(expected, v))
            return false;
    }
    return true;
}

/* After a partition that sent `count` keys left. low < bound <= high, so both parts get closer
 * bounds even if one is empty. */
VQ_INLINE void divide_span(span *whole, span *left, key bound, size_t count) {
    *left = (span){whole->first, count, whole->low, key_previous(bound), whole->even};
    whole->first += count;
    whole->n -= count;
    whole->low = bound;
}

VQ_INLINE void split_at(sorter *s, span *whole, span *left, key bound) {
    divide_span(whole, left, bound, partition_keys(keys_at(s, whole->first), whole->n, bound));
}

VQ_INLINE void split(sorter *s, span *whole, span *left) {
    const size_t n = whole->n;
    const key low = whole->low, high = whole->high;
    if (whole->even && n <= MAX_INTERPOLATED && top_distance(low, high) > 0) {
        const size_t aim = aim_left(n);
        split_at(s, whole, left, interpolate(low, high, aim, n));
        const size_t miss = max_size(left->n, aim) - min_size(left->n, aim);
        left->even = whole->even = miss <= min_size(aim, n - aim) / 2;
        return;
    }
    if (!key_equal(low, high)) {
        const key *keys = keys_at(s, whole->first);
        const sample_summary sample = sample_pivot(keys, n, &s->random);
        if (!key_equal(sample.least, sample.greatest) || !all_equal(keys, n, sample.median)) {
            /* A pivot that may be the least key goes left, or the left part might stay empty. */
            const bool goes_left =
                key_equal(sample.median, sample.least) && key_less(sample.median, high);
            whole->even = is_central(low, sample.median, high) && !goes_left;
            split_at(s, whole, left, bound_for(sample.median, goes_left));
            return;
        }
    }
    whole->n = 0;
    *left = *whole;
}

VQ_INLINE size_t base_case_limit(void) {
    return network_limit();
}

VQ_INLINE void base_case(sorter *s, size_t first, size_t n) {
#if VQ_KEY_BITS == 128
    if (try_tagged_network(s, keys_at(s, first), n))
        return;
#endif
    sort_network(keys_at(s, first), n);
}

static bool less_at(void *keys, size_t i, size_t j) {
    return key_less(((key *)keys)[i], ((key *)keys)[j]);
}

static void swap_at(void *keys, size_t i, size_t j) {
    const key first = ((key *)keys)[i];
    ((key *)keys)[i] = ((key *)keys)[j];
    ((key *)keys)[j] = first;
}

VQ_INLINE heap_access heap_of(sorter *s) {
    return (heap_access){s->keys, less_at, swap_at};
}

#include "seq/quicksort.h"

/* Of keys that are encoded already. */
static void sort_keys(key *keys, size_t n, uint64_t seed) {
    sorter s = sorter_for(keys, n, NULL, seed);
    quicksort_span(&s, span_of_all(n));
}

static void quicksort_plain(void *keys, size_t n, const key_map *map) {
    if (n < 2)
        return;
    encode_keys(keys, keys, n, map);
    if (n <= network_limit())
        sort_network(keys, n);
    else
        sort_keys(keys, n, vqsort_secret_seed(keys));
    decode_keys(keys, keys, n, map);
}

/* How many of n sorted keys are less than `bound`. They are encoded with `map` on the way. */
VQ_INLINE size_t rank_of(const key *keys, size_t n, key bound, const key_map *map) {
    const key *first = keys;
    while (n > 1) {
        const size_t step = n / 2;
        first += key_less(key_encode(first[step - 1], map), bound) ? step : 0;
        n -= step;
    }
    return (size_t)(first - keys) + (n && key_less(key_encode(*first, map), bound));
}

VQ_INLINE size_t count_less(const key *keys, size_t n, key bound) {
    return rank_of(keys, n, bound, &NO_MAP);
}

#endif
