/* Finishing a range whose elements stay as they are stored: all that are more than a plain key, and
 * plain keys of which few ranks are wanted. Ties are ties of the key, whatever goes with it. */
#ifndef VQSORT_SEQ_ELEMENTS_STORED_H
#define VQSORT_SEQ_ELEMENTS_STORED_H

#include "seq/elements/swap_partition.h"
#include "seq/elements/tiny.h"
#include "seq/keys/bucket.h"
#include "seq/plan/aim.h"

enum {
    /* On fewer plain keys, aiming saves less than its samples cost. */
    MAX_UNAIMED = 2048,
    MIN_STORED_SAMPLE = 16,
    /* A selection's gain grows with the aim of its first partitions. */
    KEYS_PER_AIMED_SAMPLE = 256,
    MAX_STORED_SAMPLE = sizeof(key) < 8 ? 1024 : 8192 / sizeof(key),
    /* With at most so many values in the sample, partitions finish sooner than tags. */
    FEW_IN_SAMPLE = 8,
};

VQ_INLINE interval ties_of(const key *sample, size_t n, size_t rank) {
    interval ties = {rank, rank + 1};
    while (ties.begin > 0 && key_equal(sample[ties.begin - 1], sample[rank]))
        ties.begin--;
    while (ties.end < n && key_equal(sample[ties.end], sample[rank]))
        ties.end++;
    return ties;
}

/* Near this rank of a sorted sample, parting no ties. Returns how many of the sample are less. */
static size_t choose_bound(const key *sample, size_t n, size_t rank, key *bound) {
    const interval ties = ties_of(sample, n, rank);
    const bool ties_left = ties.end < n && (ties.begin == 0 || ties.end - rank < rank - ties.begin);
    *bound = bound_for(sample[rank], ties_left);
    return ties_left ? ties.end : ties.begin;
}

static size_t choose_cut(void *loaded, size_t n, size_t rank, range_cut *out) {
    key *sample = loaded;
    const size_t work = sort_keys(sample, n, rank + 1);
    const interval ties = ties_of(sample, n, rank);
    out->one_value = ties.end - ties.begin == n;
    out->count = 1;
    out->below[0] = choose_bound(sample, n, rank, (key *)out->bounds[0]);
    if (ties.end - ties.begin >= n / 2 && !key_equal(sample[rank], key_last_of(LANE_MAX))) {
        out->count = 2;
        out->below[0] = ties.begin;
        out->below[1] = ties.end;
        *(key *)out->bounds[0] = sample[rank];
        *(key *)out->bounds[1] = key_next(sample[rank]);
    }
    return work;
}

VQ_INLINE size_t count_distinct(const key *sorted, size_t n) {
    size_t count = 1;
    for (size_t i = 1; i < n; i++)
        count += !key_equal(sorted[i - 1], sorted[i]);
    return count;
}

/* Whether one gap is nearly all of the sample's range. Digits would have few bits for the rest. */
VQ_INLINE bool has_wide_gap(const key *sorted, size_t n) {
    const ulane whole = top_distance(sorted[0], sorted[n - 1]);
    bool wide = false;
    for (size_t i = 1; VQ_KEY_BITS > 32 && i < n; i++)
        wide |= top_distance(sorted[i - 1], sorted[i]) > whole - whole / 32;
    return wide && (uint64_t)whole >> 20;
}

/* Elements that do not fit the scratch have to follow their cycles, which is slow for small ones.
 */
VQ_INLINE size_t leaf_capacity(const layout *array, size_t bytes) {
    const size_t copied =
        ordered_capacity(max_size(max_size(array->stride, array->value_size), sizeof(key)), bytes);
    return copied >= MAX_UNSAMPLED ? copied : ordered_capacity(sizeof(key), bytes);
}

static void finish_elements(sorter *s, size_t first, size_t n) {
    const layout part = layout_from(s->array, first);
    sorter_count_pass(s, n);
    if (joins(&part, n))
        sort_joined(&part, n, (lane *)s->room.bytes, s->random | 1);
    else if (n <= MAX_TINY)
        order_tiny(&part, n, NULL);
    else
        sort_by_tags(s, &part, n);
}

typedef struct {
    key bound;
    bool lopsided, one_value;
    bool repeats;    /* in the sample */
    bool suits_tags; /* the keys are neither few nor in clusters far apart */
} split_choice;

static VQ_NOINLINE split_choice choose_split(sorter *s, span range) {
    const interval wanted = {max_size(s->want_begin, range.first) - range.first,
                             min_size(s->want_end - range.first, range.n)};
    const size_t n =
        is_mostly_wanted(wanted, range.n)
            ? clamp_size(range.n / KEYS_PER_SAMPLE, MIN_STORED_SAMPLE, MAX_STACK_SAMPLE)
            : clamp_size(range.n / KEYS_PER_AIMED_SAMPLE, MIN_STORED_SAMPLE, MAX_STORED_SAMPLE);
    _Alignas(64) key sample[MAX_STORED_SAMPLE];
    sample_keys(s->array, range.first, range.n, sample, n, &s->random);
    split_choice choice;
    const size_t rank = aim_at(wanted, range.n, n);
    sort_keys(sample, n, rank + 1);
    const size_t below = choose_bound(sample, n, rank, &choice.bound);
    /* Only if all of the sample is one key can the bound be the least that there is. */
    choice.bound = bound_in(range, choice.bound);
    choice.lopsided = is_lopsided(below, n);
    choice.one_value = key_equal(sample[0], sample[n - 1]);
    const size_t distinct = s->array->form == LAYOUT_PLAIN ? 0 : count_distinct(sample, n);
    choice.repeats = distinct < n - n / 16;
    choice.suits_tags = distinct > FEW_IN_SAMPLE && !has_wide_gap(sample, n);
    return choice;
}

static bool less_element(void *array, size_t i, size_t j) {
    return key_less(key_of(array, i), key_of(array, j));
}

static void swap_element(void *array, size_t i, size_t j) {
    swap_elements(array, i, j);
}

/* `level` is 1 once a range that was too large for the base case has been split. */
static void sort_stored(sorter *s, span range, int level, int splits_left) {
    const layout *array = s->array;
    const bool plain = array->form == LAYOUT_PLAIN;
    const size_t capacity =
        plain ? 0 : min_size(leaf_capacity(array, s->room.size), s->base_case - 1);
    while (range.n > 1 && sorter_wants(s, range.first, range.n) &&
           !key_equal(range.low, range.high)) {
        const bool fits = range.n <= capacity;
        if (plain && (range.n <= MAX_UNAIMED || sorter_wants_all(s, range.first, range.n))) {
            sort_plain(s, range, level);
            return;
        }
        if (fits && range.n <= MAX_UNSAMPLED)
            break;
        const split_choice choice = choose_split(s, range);
        if (choice.one_value && sorted_prefix(array, range.first, range.n) == range.n) {
            sorter_count_pass(s, range.n / 2);
            return;
        }
        if (!choice.repeats && are_wide_keys(array) && sorter_wants_all(s, range.first, range.n)) {
            sort_as_wide_keys(s, range.first, range.n);
            return;
        }
        if (fits && (choice.suits_tags || splits_left == 0))
            break;
        if (splits_left-- == 0) {
            s->heapsorts++;
            heap_sort((heap_access){(void *)array, less_element, swap_element}, range.first,
                      range.n);
            return;
        }
        level = level || range.n >= s->base_case;
        sorter_count_pass(s, range.n);
        const size_t middle = partition_stored(
            array, (interval){range.first, range.first + range.n}, &choice.bound, choice.lopsided);
        span left;
        divide_span(&range, &left, choice.bound, middle - range.first);
        sort_stored(s, left, level, splits_left);
    }
    if (range.n > 1 && sorter_wants(s, range.first, range.n) && !key_equal(range.low, range.high)) {
        note_base_case(s, range.n, level);
        finish_elements(s, range.first, range.n);
    }
}

/* The sorter's n elements, in any layout. */
static void sort_any(sorter *s, size_t n) {
    sort_stored(s, span_of_all(n), 0, vqsort_tuning.levels_per_bit * (int)bit_width(n) + 4);
}

#endif
