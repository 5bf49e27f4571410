/* How elements of any size are finished: sort 32-bit tags, then move each element once. A tag is a
 * digit above an index (seq/indices/digits.h), so the order is stable. */
#ifndef VQSORT_SEQ_ELEMENTS_TAGS_H
#define VQSORT_SEQ_ELEMENTS_TAGS_H

#include "seq/elements/joined.h"
#include "seq/elements/moves.h"
#include "seq/elements/runs.h"
#include "seq/indices/ties.h"

/* Mending a descent by insertion costs about as much as giving this many keys a second digit. */
enum { KEYS_PER_DESCENT = 12 };
/* After too many tags have tied, so many ranges take 64-bit entries: neighbours tend to be alike.
 */
enum { PAUSE_AFTER_TIES = 15 };

typedef struct {
    permutation moves; /* of no elements if they are in order already */
    const key *sorted; /* the encoded keys in their new order, or NULL */
    scratch rest;      /* what the tags leave free; it starts with `sorted` */
} ordering;

VQ_INLINE uint64_t last_digit(key_extent extent, digit_rule rule) {
    return digit_of_parts((ulane)extent.top.greatest, (ulane)extent.bottom.greatest, rule);
}

/* The top bit is flipped, as tags are sorted as signed. */
VQ_INLINE void write_tags(uint32_t *restrict tags, const key *keys, size_t n, digit_rule rule,
                          unsigned index_bits) {
    for (uint32_t i = 0; i < (uint32_t)n; i++)
        tags[i] = ((uint32_t)digit_of(keys[i], rule) << index_bits | i) ^ (uint32_t)1 << 31;
}

VQ_INLINE void gather_tagged(key *restrict to, const layout *array, permutation order) {
    const char *base = key_address(array, 0);
    const size_t stride = array->stride;
    if (has_byte_keys(array) || stride != sizeof(key)) {
        for (size_t i = 0; i < order.n; i++)
            to[i] = read_stored(base + offset_of(order.tags[i] & order.mask, stride),
                                has_byte_keys(array));
    } else {
        gather_sized((char *)to, base, sizeof(key), order);
    }
    encode_keys(to, to, order.n, &array->map);
    fold_if_asked(array, to, order.n);
}

/* Insertion sort, which only moves keys among those whose digits tie. Returns false if that turns
 * out to be too much work. */
static bool mend_descents(key *keys, uint32_t *tags, size_t n) {
    size_t moves = 0;
    for (size_t i = sorted_encoded(keys, n); i < n; i += sorted_encoded(keys + i, n - i)) {
        const key k = keys[i];
        const uint32_t tag = tags[i];
        size_t at = i;
        for (; at > 0 && key_less(k, keys[at - 1]); at--) {
            keys[at] = keys[at - 1];
            tags[at] = tags[at - 1];
        }
        keys[at] = k;
        tags[at] = tag;
        moves += i - at;
        if (moves > n)
            return false;
    }
    return true;
}

/* Mends 64-bit entries that are sorted by their digits, and leaves the tags at their start. */
static void finish_entries(const layout *array, uint64_t *entries, key *keys, permutation *order,
                           uint64_t *random) {
    order_tied_runs(array, entries, keys, order->n, bit_width(order->mask), random);
    order->tags = (uint32_t *)entries;
    for (size_t i = 0; i < order->n; i++)
        order->tags[i] = (uint32_t)entries[i];
}

static void order_by_entries(const layout *array, const key *keys, key_extent extent,
                             uint64_t *restrict entries, key *sorted, permutation *order,
                             sorter *s) {
    const unsigned index_bits = bit_width(order->mask);
    const digit_rule rule = rule_for(extent, 63 - index_bits);
    for (size_t i = 0, n = order->n; i < n; i++)
        entries[i] = digit_of(keys[i], rule) << index_bits | i;
    s->work +=
        sort_numbers(entries, sizeof *entries, order->n, 0,
                     (int64_t)(last_digit(extent, rule) << index_bits | order->mask), &s->random);
    gather_keys(sorted, array, entries, order->n, order->mask);
    finish_entries(array, entries, sorted, order, &s->random);
}

/* 2 <= n <= ordered_capacity(sizeof(key), s->room.size) */
static ordering order_by_tags(sorter *s, const layout *array, size_t n) {
    const scratch room = s->room;
    const size_t padded = (n + 7) & ~(size_t)7, tag_bytes = padded * sizeof(uint64_t);
    const unsigned index_bits = bit_width(n - 1);
    key *const buffer = (key *)(room.bytes + tag_bytes);
    ordering result = {{(uint32_t *)room.bytes + padded, ((uint32_t)1 << index_bits) - 1, 0},
                       NULL,
                       {(char *)buffer, room.size - tag_bytes}};
    if (n <= max_joined(sizeof(key), reg_lanes()) && !array->folded_mantissa) {
        order_by_joining(array, n, result.moves.tags);
        result.moves.n = n;
        return result;
    }
    const key *keys = view_keys(array, 0, n, buffer);
    if (sorted_encoded(keys, n) == n)
        return result;
    const key_extent extent = extent_of(keys, n);
    const digit_rule rule = rule_for(extent, 32 - index_bits);
    permutation *order = &result.moves;
    uint64_t *const entries = (uint64_t *)room.bytes;
    order->n = n;
    if (!rule.exact && s->tags_paused > 0) {
        s->tags_paused--;
        order_by_entries(array, keys, extent, entries, buffer, order, s);
        result.sorted = buffer;
        return result;
    }
    write_tags(order->tags, keys, n, rule, index_bits);
    s->work += sort_numbers(
        order->tags, sizeof *order->tags, n, INT32_MIN,
        INT32_MIN + (int64_t)(last_digit(extent, rule) << index_bits | order->mask), &s->random);
    if (rule.exact)
        return result;
    gather_tagged(buffer, array, *order);
    result.sorted = buffer;
    const size_t descents = count_descents(buffer, n);
    if (descents > n / KEYS_PER_DESCENT + 2 ||
        (descents > 0 && !mend_descents(buffer, order->tags, n))) {
        /* The tags are the second half of the entries' memory. */
        for (size_t i = 0; i < n; i++)
            entries[i] = order->tags[i] ^ (uint32_t)1 << 31;
        finish_entries(array, entries, buffer, order, &s->random);
        s->tags_paused = PAUSE_AFTER_TIES;
    }
    return result;
}

static void sort_by_tags(sorter *s, const layout *array, size_t n) {
    const ordering order = order_by_tags(s, array, n);
    if (order.moves.n == 0)
        return;
    if (order.sorted && has_dense_keys(array) && !array->folded_mantissa)
        decode_keys((key *)array->base, order.sorted, n, &array->map);
    else
        permute_array(array->base, array->stride, order.moves, order.rest.bytes, order.rest.size);
    if (array->value_size)
        permute_array(array->values, array->value_size, order.moves, order.rest.bytes,
                      order.rest.size);
}

#endif
