/* The probe: see summary.h. */
#ifndef VQSORT_SEQ_PLAN_PROBE_H
#define VQSORT_SEQ_PLAN_PROBE_H

#include "seq/elements/transfer.h"
#include "seq/plan/planner.h"
#include "seq/random.h"

/* Of keys that are encoded already, by Quicksort alone. Returns the work that took. */
static size_t sort_keys(key *keys, size_t n, uint64_t seed);

/* ---- The sample ---- */

/* One key from each of `size` equal strata, at offsets that follow a random arithmetic sequence. */
VQ_INLINE void draw_sample(key *restrict sample, size_t size, const char *base, size_t stride,
                           bool byte, size_t n, uint64_t random) {
    const size_t stratum = n >> __builtin_ctz((unsigned)size);
    const uint64_t reach = min_size(stratum, UINT32_MAX);
    const uint32_t step = (uint32_t)(random >> 32);
    uint32_t offset = (uint32_t)random;
    base += offset_of((n & (size - 1)) / 2, stride);
    VQ_UNROLL_BY_4
    for (size_t i = 0; i < size; i++, offset += step)
        sample[i] = read_stored(
            base + offset_of(i * stratum + (size_t)(offset * reach >> 32), stride), byte);
}

/* Chao's estimator, in its bias-corrected form, from the keys seen once and twice. */
static void count_values(const key *sorted, size_t n, summary *out) {
    size_t once = 0, twice = 0, below = 0, tied = 0;
    for (size_t i = 0, length = 1; i < n; i++) {
        const size_t ends = i + 1 == n || !key_equal(sorted[i], sorted[i + 1]);
        once += ends & (length == 1);
        twice += ends & (length == 2);
        length = (length & (ends - 1)) + 1;
    }
    size_t least = 0, greatest = 0;
    for (size_t i = 0; i < n; i++) {
        below += key_less(sorted[i], sorted[out->rank]);
        tied += key_equal(sorted[i], sorted[out->rank]);
        least += key_equal(sorted[i], sorted[0]);
        greatest += key_equal(sorted[i], sorted[n - 1]);
    }
    out->estimate = out->distinct + (uint32_t)(once * once - once) / (uint32_t)(2 * twice + 2);
    out->ties = (interval){below, below + tied};
    out->inner_least = key_top(sorted[min_size(least, n / 2)]);
    out->inner_greatest = key_top(sorted[max_size(n - greatest, n / 2 + 1) - 1]);
}

/* n >= 2 */
static size_t summarize(void *loaded, size_t n, size_t rank, summary *out) {
    key *sample = loaded;
    const size_t work = sort_keys(sample, n, rank + 1);
    size_t repeats = 0;
    for (size_t i = 1; i < n; i++)
        repeats += key_equal(sample[i - 1], sample[i]);
    out->size = n;
    out->distinct = n - repeats;
    out->estimate = SIZE_MAX;
    out->least = key_top(sample[0]);
    out->inner_least = key_top(sample[1]);
    out->median = key_top(sample[n / 2]);
    out->inner_greatest = key_top(sample[max_size(n - 2, 1)]);
    out->greatest = key_top(sample[n - 1]);
    out->widest_gap = 0;
    out->rank = rank;
    out->ties = (interval){rank, rank + 1};
    out->pivot_is_last = key_equal(sample[rank], key_last_of(LANE_MAX));
    *(key *)out->pivot.bytes = sample[rank];
    *(key *)out->after_pivot.bytes = key_next(sample[rank]);
    if (repeats)
        count_values(sample, n, out);
    return work;
}

VQ_INLINE ulane top_distance(key low, key high) {
    return (ulane)((ulane)key_top(high) - (ulane)key_top(low));
}

/* ---- The trend ---- */

VQ_INLINE void compare(trend *c, key earlier, key later) {
    c->pairs++;
    c->rises += key_less(earlier, later);
    c->falls += key_less(later, earlier);
}

/* Each place is compared with the last, and with one half as far in, which shows up long runs. */
static VQ_NOINLINE void find_trend(const layout *array, interval range, const key *sample,
                                   size_t size, summary *out) {
    enum { NEIGHBOURS = 16 };
    trend distant = {0}, adjacent = {0};
    for (size_t i = 1; i < size; i++) {
        compare(&distant, sample[i - 1], sample[i]);
        compare(&distant, sample[i / 2], sample[i]);
    }
    /* The neighbours cannot make a trend of keys that go both ways. */
    const bool mixed = min_size(distant.rises, distant.falls) > distant.pairs / 4;
    const size_t stratum = size_of(range) / size, n = min_size(stratum, NEIGHBOURS);
    for (size_t i = 0; !mixed && distant.rises + distant.falls > distant.pairs / 8 && i < size;
         i++) {
        _Alignas(64) key buffer[NEIGHBOURS];
        const key *keys =
            view_keys(array, range.begin + i * stratum + (stratum - n) / 2, n, buffer);
        for (size_t j = 1; j < n; j++)
            compare(&adjacent, keys[j - 1], keys[j]);
    }
    out->distant = distant;
    out->adjacent = adjacent;
}

/* ---- Any layout ---- */

static VQ_NOINLINE void probe(const layout *array, interval range, probe_request request,
                              uint64_t *random, summary *out) {
    _Alignas(64) key sample[MAX_AIMED_SAMPLE_BYTES / sizeof(key)];
    const size_t size = request.size;
    if (size < 2)
        __builtin_unreachable();
    draw_sample(sample, size, key_address(array, range.begin), array->stride, has_byte_keys(array),
                size_of(range), random_next(random));
    encode_keys(sample, sample, size, &array->map);
    fold_if_asked(array, sample, size);
    out->distant = out->adjacent = (trend){0};
    if (request.with_trend)
        find_trend(array, range, sample, size, out);
    summarize(sample, size, request.rank, out);
    ulane gap = 0;
    for (size_t i = 1; LANE_BITS == 64 && array->form != LAYOUT_PLAIN && i < size; i++) {
        const ulane distance = top_distance(sample[i - 1], sample[i]);
        gap = distance > gap ? distance : gap;
    }
    out->widest_gap = gap;
}

#endif
