/* Scans of keys that are in order, or nearly. */
#ifndef VQSORT_SEQ_ELEMENTS_RUNS_H
#define VQSORT_SEQ_ELEMENTS_RUNS_H

#include "seq/elements/pairs.h"

static bool less_stored(const layout *array, const void *a, const void *b) {
    return key_less(read_key(array, a), read_key(array, b));
}

/* How many of n sorted elements are less than an encoded key. */
VQ_INLINE size_t rank_of(const layout *array, size_t first, size_t n, key bound) {
    size_t at = first;
    while (n > 1) {
        const size_t step = n / 2;
        at += key_less(key_of(array, at + step - 1), bound) ? step : 0;
        n -= step;
    }
    return at - first + (n && key_less(key_of(array, at), bound));
}

static size_t rank_stored(const layout *array, size_t first, size_t n, const void *bound) {
    return rank_of(array, first, n, read_key(array, bound));
}

VQ_INLINE size_t count_less(const key *keys, size_t n, key bound) {
    const layout sorted = layout_of_encoded((key *)keys);
    return rank_of(&sorted, 0, n, bound);
}

/* Skips keys that equal the first, which needs no map and half the loads. With a `stride` of 2,
 * only every other one counts. Returns the position of one that does; no other is before it. n > 0.
 */
VQ_INLINE size_t skip_equal(const key *keys, size_t n, size_t stride) {
    const size_t lanes = reg_lanes(), batch = 8 * lanes;
    if (n <= batch || !key_equal(keys[0], keys[stride]))
        return 0;
    const vec first = vec_pack(vec_set(keys[0]));
    /* After one batch, the loads are aligned, as far as the stride lets them. */
    const size_t last = (n - batch) & (0 - stride);
    size_t done = 0, step = batch - ((uintptr_t)keys / sizeof(key) & (lanes - stride));
    for (size_t at = 0; done + stride < last + batch;
         at = min_size(at + step, last), step = batch) {
        reg same = reg_set(-1);
        VQ_UNROLL
        for (size_t i = 0; i < 8; i++)
            same = raw_agree(same, raw_load(keys + at + i * lanes), first);
        reg odd = same;
        if (stride == 2)
            reg_zip(&same, &odd, 2);
        /* With all but its sign flipped, only -1 becomes the least number. */
        if (mask_any(reg_less(reg_set(LANE_MIN), reg_xor(same, reg_set(LANE_MAX)))))
            break;
        done = at + batch - stride;
    }
    return done;
}

VQ_INLINE size_t sorted_keys(const key *keys, size_t n, key_map map) {
    size_t i = n ? skip_equal(keys, n, 1) : 0;
    for (; i + reg_lanes() < n; i += reg_lanes()) {
        if (vec_any_less(vec_encode(vec_load(keys + i + 1), map),
                         vec_encode(vec_load(keys + i), map)))
            break;
    }
    while (i + 1 < n && !key_less(key_encode(keys[i + 1], &map), key_encode(keys[i], &map)))
        i++;
    return min_size(i + 1, n);
}

static size_t sorted_encoded(const key *keys, size_t n) {
    return sorted_keys(keys, n, NO_MAP);
}

static size_t sorted_prefix(const layout *array, size_t first, size_t n) {
    if (has_dense_keys(array))
        return sorted_keys((const key *)array->base + first, n, array->map);
    const pair_form form = pair_form_of(array);
    size_t at = 0;
    if (lanes_each(form) == 2 && n > 0) {
        at = skip_equal((const key *)key_address(array, first), 2 * n - 1, 2) / 2;
        const lane *records = (const lane *)layout_at(array, first + at);
        at += form == KEY_FIRST ? sorted_pairs(records, n - at, KEY_FIRST, array->map)
                                : sorted_pairs(records, n - at, VALUE_FIRST, array->map);
    }
    _Alignas(64) key piece[PIECE_KEYS];
    /* Most scans end at once, so the pieces grow. Each starts with the last key of the one before.
     */
    for (size_t size = PIECE_KEYS / 32;; size = min_size(4 * size, PIECE_KEYS)) {
        const size_t count = min_size(n - at, size);
        load_keys(array, first + at, count, piece);
        const size_t sorted = sorted_encoded(piece, count);
        if (sorted < count || at + count == n)
            return at + sorted;
        at += count - 1;
    }
}

/* The end is where a table that has grown is out of order, and the thirds show up long runs. */
static bool seems_sorted(const layout *array, size_t n) {
    const key early = key_of(array, n / 3), late = key_of(array, n - 1 - n / 3);
    const key last = key_of(array, n - 1);
    if (key_less(early, key_of(array, 0)) || key_less(late, early) || key_less(last, late))
        return false;
    bool descends = false;
    for (size_t i = n - min_size(n, 4); i + 1 < n; i++)
        descends |= key_less(key_of(array, i + 1), key_of(array, i));
    return !descends;
}

#endif
