/* The scan for the first few rows: it lists the keys that lie below a bound. */
#ifndef VQSORT_SEQ_INDICES_SCAN_H
#define VQSORT_SEQ_INDICES_SCAN_H

#include "seq/elements/transfer.h"
#include "seq/kernels.h"

VQ_INLINE size_t list_keys(const key *keys, size_t first, interval among, key limit, key_map map,
                           uint64_t *to) {
    size_t count = 0;
    for (size_t i = among.begin; i < among.end; i++) {
        to[count] = first + i;
        count += key_less(key_encode(keys[i], &map), limit);
    }
    return count;
}

VQ_INLINE vec least_of_two(const key *keys, key_map map) {
    vec least = vec_encode(vec_load(keys), map),
        other = vec_encode(vec_load(keys + reg_lanes()), map);
    vec_sort2(&least, &other);
    return least;
}

/* Few are listed, so four vectors are tested at a time. */
VQ_INLINE size_t list_piece(const key *keys, size_t first, size_t n, key limit, key_map map,
                            uint64_t *to) {
    const size_t lanes = reg_lanes();
    const vec bound = vec_set(limit);
    size_t count = 0, i = 0;
    for (; i + 4 * lanes <= n; i += 4 * lanes) {
        vec least = least_of_two(keys + i, map), other = least_of_two(keys + i + 2 * lanes, map);
        vec_sort2(&least, &other);
        if (__builtin_expect(!vec_any_less(least, bound), 1))
            continue;
        for (size_t at = i; at < i + 4 * lanes; at += lanes) {
            if (vec_any_less(vec_encode(vec_load(keys + at), map), bound))
                count += list_keys(keys, first, (interval){at, at + lanes}, limit, map, to + count);
        }
    }
    return count + list_keys(keys, first, (interval){i, n}, limit, map, to + count);
}

static size_t list_below(const layout *array, interval *range, const void *bound, bool ties,
                         uint64_t *to, size_t room) {
    _Alignas(64) key buffer[SCANNED_KEYS];
    const bool all = !bound || (ties && key_equal(*(const key *)bound, key_last_of(LANE_MAX)));
    key limit = key_first_of(0);
    if (!all)
        limit = *(const key *)bound;
    if (!all && ties)
        limit = key_next(limit);
    const bool in_place = has_dense_keys(array) && !array->folded_mantissa;
    size_t count = 0, at = range->begin;
    for (size_t n; at < range->end && count + SCANNED_KEYS <= room; at += n) {
        n = min_size(range->end - at, SCANNED_KEYS);
        if (has_dense_keys(array) && (range->end - at - n) * sizeof(key) >= SCAN_BYTES_AHEAD)
            prefetch_bytes(layout_at(array, at) + SCAN_BYTES_AHEAD, n * sizeof(key), TO_READ);
        for (size_t i = 0; all && i < n; i++)
            to[count + i] = at + i;
        const key *keys = in_place ? (const key *)array->base + at
                          : all    ? NULL
                                   : view_keys(array, at, n, buffer);
        count +=
            all ? n : list_piece(keys, at, n, limit, in_place ? array->map : NO_MAP, to + count);
    }
    range->begin = at;
    return count;
}

#endif
