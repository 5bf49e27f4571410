/* The vectorized Quicksort. */
#ifndef VQSORT_SEQ_KEYS_QUICKSORT_H
#define VQSORT_SEQ_KEYS_QUICKSORT_H

#include "seq/elements/tags.h"
#include "seq/heapsort.h"
#include "seq/keys/few_values.h"
#include "seq/keys/narrow.h"
#include "seq/keys/partition.h"
#include "seq/keys/pivot.h"
#include "seq/sorter.h"

/* Every key is in [low, high], so a range whose bounds meet is finished. */
typedef struct {
    size_t first, n;
    key low, high;
    bool even; /* the last split found the keys spread evenly between the bounds */
} span;

enum {
    /* A pivot from the bounds saves the sampling, but in a longer range a wrong guess costs more.
     */
    MAX_INTERPOLATED = DEFAULT_BASE_CASE,
    /* With more values, a partition first is cheaper than counting them all. */
    FEW_FOR_QUICKSORT = 8,
    /* Fewer 128-bit keys are sorted faster directly than by tags. */
    MIN_TAGGED = MAX_JOINED_128 + 1,
    /* Bounds that are this many times wider than a sample are worth a pass to tighten. */
    LOOSE_BOUNDS = 16,
};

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

/* Whether keys are sorted faster by 32-bit tags than in vectors of their own width. */
VQ_INLINE bool tags_pay(void) {
    return VQ_KEY_BITS == 128 || (VQ_KEY_BITS == 64 && reg_lanes() > 1 && reg_lanes() < 8);
}

VQ_INLINE bool finishes_by_tags(sorter *s, size_t first, size_t n) {
    const layout keys = layout_of_encoded(keys_at(s, first));
    if (!tags_pay() || n > ordered_capacity(sizeof(key), s->room.size))
        return false;
    sort_by_tags(s, &keys, n);
    return true;
}

VQ_INLINE bool finishes_narrowed(sorter *s, span range, int level) {
    if (!fits_half(range.low, range.high) || !sorter_wants_all(s, range.first, range.n))
        return false;
    sort_narrowed(s, keys_at(s, range.first), range.n, range.low, range.high, level);
    return true;
}

/* Counts a range whose sample is half one key. If the sample could be narrowed but the bounds
 * could not, it draws those tight. */
static bool finishes_by_sample(sorter *s, span *range, sample_summary sample) {
    key *keys = keys_at(s, range->first);
    if ((key_equal(sample.least, sample.median) || key_equal(sample.median, sample.greatest)) &&
        sort_few_values(keys, range->n, &NO_MAP, FEW_FOR_QUICKSORT)) {
        sorter_count_pass(s, range->n);
        return true;
    }
    if (fits_half(sample.least, sample.greatest) && !fits_half(range->low, range->high) &&
        !key_equal(sample.least, sample.greatest) &&
        top_distance(sample.least, sample.greatest) <
            top_distance(range->low, range->high) / LOOSE_BOUNDS) {
        const key_extent extent = extent_of(keys, range->n);
        range->low = key_first_of((lane)extent.least_top);
        range->high = key_last_of((lane)extent.greatest_top);
    }
    return false;
}

/* Returns false if it finished the range instead. */
VQ_INLINE bool split_by_sample(sorter *s, span *whole, span *left) {
    const sample_summary sample = sample_pivot(keys_at(s, whole->first), whole->n, &s->random);
    if (finishes_by_sample(s, whole, sample) || finishes_narrowed(s, *whole, -1) ||
        (sorter_wants_all(s, whole->first, whole->n) &&
         finishes_by_tags(s, whole->first, whole->n)))
        return false;
    /* A pivot that may be the least key goes left, or the left part might stay empty. */
    const bool goes_left =
        key_equal(sample.median, sample.least) && key_less(sample.median, whole->high);
    whole->even = is_central(whole->low, sample.median, whole->high) && !goes_left;
    split_at(s, whole, left, bound_for(sample.median, goes_left));
    return true;
}

VQ_INLINE void split(sorter *s, span *whole, span *left) {
    const size_t n = whole->n;
    const key low = whole->low, high = whole->high;
    if (whole->even && n <= MAX_INTERPOLATED && top_distance(low, high) > 0 &&
        !fits_half(low, high) && !(tags_pay() && s->room.size)) {
        const size_t aim = aim_left(n);
        split_at(s, whole, left, interpolate(low, high, aim, n));
        const size_t miss = max_size(left->n, aim) - min_size(left->n, aim);
        left->even = whole->even = miss <= min_size(aim, n - aim) / 2;
        return;
    }
    if (!key_equal(low, high) && split_by_sample(s, whole, left))
        return;
    whole->n = 0;
    *left = *whole;
}

VQ_INLINE size_t base_case_limit(void) {
    return network_limit();
}

VQ_INLINE void base_case(sorter *s, size_t first, size_t n) {
    if (VQ_KEY_BITS < 128 || n < MIN_TAGGED || !finishes_by_tags(s, first, n))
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

#include "seq/recursion.h"

/* Of keys that are encoded already. Returns the work that took. */
static size_t sort_keys(key *keys, size_t n, uint64_t seed) {
    if (n > 1 && n <= network_limit()) {
        sort_network(keys, n);
        return n;
    }
    sorter s = sorter_for(keys, n, NULL, seed);
    quicksort_span(&s, span_of_all(n));
    return (size_t)s.work;
}

#endif
