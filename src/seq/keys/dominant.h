/* An equality bucket for a key that is most of its range. Its copies are dropped, the other keys
 * are partitioned, and the copies are written back between them. */
#ifndef VQSORT_SEQ_KEYS_DOMINANT_H
#define VQSORT_SEQ_KEYS_DOMINANT_H

#include "seq/keys/partition.h"
#include "seq/span.h"

/* The difference, with its top bit flipped, is the least number only where they are equal. */
VQ_INLINE size_t list_others(reg v, lane value, lane *to) {
    const reg flipped = reg_xor(v, reg_set((lane)(value ^ LANE_MIN)));
    return reg_list(v, reg_less(reg_set(LANE_MIN), flipped), to);
}

/* Moves the keys that are not `value` to the front, and returns their number. */
VQ_INLINE size_t keep_others(key *keys, size_t n, key value) {
    size_t count = 0, i = 0;
#if VQ_KEY_BITS < 128
    for (const size_t lanes = reg_lanes(); i + 4 * lanes <= n; i += 4 * lanes) {
        const reg a = reg_load(keys + i), b = reg_load(keys + i + lanes);
        const reg c = reg_load(keys + i + 2 * lanes), d = reg_load(keys + i + 3 * lanes);
        count += list_others(a, value, keys + count);
        count += list_others(b, value, keys + count);
        count += list_others(c, value, keys + count);
        count += list_others(d, value, keys + count);
    }
#endif
    for (; i < n; i++) {
        const key k = keys[i];
        keys[count] = k;
        count += !key_equal(k, value);
    }
    return count;
}

static VQ_NOINLINE void split_around(const sorter *s, span *whole, span *left, key pivot) {
    key *keys = keys_at(s, whole->first);
    const key_map *map = map_of(s, whole);
    const key value = key_decode(pivot, map);
    const size_t n = whole->n, others = keep_others(keys, n, value);
    encode_keys(keys, keys, others, map);
    const size_t less = partition_keys(keys, others, pivot), greater = others - less;
    /* Their order does not matter, so only those that are in the way move. */
    const size_t moved = min_size(greater, n - others);
    copy_keys(keys + n - moved, keys + less, moved);
    const bool decodes = whole->state != ENCODED;
    fill_keys(keys + less, n - others, key_decode(pivot, decodes ? &s->array->map : map));
    whole->state = decodes ? TO_DECODE : ENCODED;
    whole->is_even = false;
    /* A bound wraps only for a part that is empty. */
    divide_span(whole, left, pivot, less);
    whole->first += n - others;
    whole->n = greater;
    whole->low = key_next(pivot);
}

#endif
