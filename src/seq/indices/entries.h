/* One thread's parts of an argsort: see seq/indices/digits.h. */
#ifndef VQSORT_SEQ_INDICES_ENTRIES_H
#define VQSORT_SEQ_INDICES_ENTRIES_H

#include "seq/indices/ties.h"
#include "seq/keys/few_values.h"
#include "seq/step/classify_elements.h"

enum {
    /* Ties are mended so many entries at a time. More would leave the next digits too short. */
    MAX_MENDED = 2048,
};

VQ_INLINE const key *keys_of_entries(const indexed_keys *k, size_t first, size_t n, bool fresh,
                                     key *buffer) {
    if (fresh)
        return view_keys(&k->keys, first, n, buffer);
    gather_keys(buffer, &k->keys, k->entries + first, n, index_mask(k));
    return buffer;
}

static key_extent entries_extent(const indexed_keys *k, interval range, bool fresh) {
    _Alignas(64) key buffer[PIECE_KEYS];
    key_extent extent = EMPTY_EXTENT;
    for (size_t at = range.begin; at < range.end; at += PIECE_KEYS) {
        const size_t n = min_size(range.end - at, PIECE_KEYS);
        extent = join_extents(extent, extent_of(keys_of_entries(k, at, n, fresh, buffer), n));
    }
    return extent;
}

static void write_digits(const indexed_keys *k, interval range, bool fresh, digit_rule rule) {
    _Alignas(64) key buffer[PIECE_KEYS];
    const unsigned index_bits = k->index_bits;
    const uint64_t mask = index_mask(k);
    for (size_t at = range.begin; at < range.end; at += PIECE_KEYS) {
        const size_t n = min_size(range.end - at, PIECE_KEYS);
        const key *keys = keys_of_entries(k, at, n, fresh, buffer);
        uint64_t *restrict entries = k->entries + at;
        for (size_t i = 0; fresh && i < n; i++)
            entries[i] = digit_of(keys[i], rule) << index_bits | (at + i);
        for (size_t i = 0; !fresh && i < n; i++)
            entries[i] = digit_of(keys[i], rule) << index_bits | (entries[i] & mask);
    }
}

static void append_digits(const indexed_keys *k, interval range, bool fresh, digit_rule rule) {
    _Alignas(64) key buffer[PIECE_KEYS];
    const unsigned index_bits = k->index_bits;
    const uint64_t mask = index_mask(k);
    for (size_t at = range.begin; at < range.end; at += PIECE_KEYS) {
        const size_t n = min_size(range.end - at, PIECE_KEYS);
        const key *keys = keys_of_entries(k, at, n, fresh, buffer);
        uint64_t *restrict entries = k->entries + at;
        for (size_t i = 0; i < n; i++)
            entries[i] = (entries[i] & ~mask) << rule.bits | digit_of(keys[i], rule) << index_bits |
                         (entries[i] & mask);
    }
}

static void keep_indices(const indexed_keys *k, interval range, bool fresh, index_array out) {
    for (size_t i = range.begin; fresh && out.size == 4 && i < range.end; i++)
        ((uint32_t *)out.base)[i] = (uint32_t)i;
    for (size_t i = range.begin; fresh && out.size == 8 && i < range.end; i++)
        ((uint64_t *)out.base)[i] = i;
    uint64_t *entries = k->entries + range.begin;
    const size_t n = fresh ? 0 : range.end - range.begin;
    /* Two calls, so that the compiler knows where the arrays are the same. */
    if (out.base == k->entries)
        store_indices((index_array){entries, sizeof *entries}, entries, n, index_mask(k));
    else
        store_indices(indices_from(out, range.begin), entries, n, index_mask(k));
}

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

static size_t count_digits(const indexed_keys *k, interval range, uint64_t digit, size_t *equal) {
    size_t less = 0, same = 0;
    for (size_t i = range.begin; i < range.end; i++) {
        less += (int64_t)digit_at(k, i) < (int64_t)digit;
        same += digit_at(k, i) == digit;
    }
    *equal = same;
    return less;
}

static void split_by_columns(const indexed_keys *k, uint64_t *entries, size_t n, void *room,
                             uint64_t *random) {
    for (size_t column = k->column; column < k->rows->count; column++) {
        const layout keys = column_of(k->rows, column);
        if (!vqsort_kernels(loaded_bytes(&keys))
                 ->split_ties(&keys, entries, n, k->index_bits, room, random))
            return;
    }
}

/* Only tied entries need their keys, which may each be a cache miss away. Returns how many. */
static size_t mend_chunk(const indexed_keys *k, uint64_t *entries, size_t n, size_t capacity,
                         char *room, uint64_t *random) {
    const uint64_t mask = index_mask(k);
    size_t ties = 0;
    for (size_t i = 1; i < n; i++)
        ties += (entries[i] ^ entries[i - 1]) <= mask;
    if (ties == 0)
        return 0;
    uint64_t *tied = (uint64_t *)room;
    uint16_t *places = (uint16_t *)(tied + capacity);
    key *keys = (key *)(places + capacity);
    const bool one_column = k->rows->count == 1;
    if (one_column && ties > n / 2) {
        gather_keys(keys, &k->keys, entries, n, mask);
        order_tied_runs(&k->keys, entries, keys, n, k->index_bits, random);
        return n;
    }
    size_t count = 0;
    for (size_t i = 0, with_previous = 0; i < n; i++) {
        const size_t with_next = i + 1 < n && (entries[i] ^ entries[i + 1]) <= mask;
        tied[count] = entries[i];
        places[count] = (uint16_t)i;
        count += with_previous | with_next;
        with_previous = with_next;
    }
    if (one_column) {
        gather_keys(keys, &k->keys, tied, count, mask);
        order_tied_runs(&k->keys, tied, keys, count, k->index_bits, random);
    } else {
        split_by_columns(k, tied, count, keys, random);
    }
    for (size_t i = 0; i < count; i++)
        entries[places[i]] = tied[i];
    return count;
}

static size_t mend_ties(const indexed_keys *k, interval range, scratch room, uint64_t seed,
                        size_t *gathered) {
    const size_t each =
        sizeof(uint64_t) + sizeof(uint16_t) + (k->rows->count > 1 ? MAX_KEY_BYTES : sizeof(key));
    const size_t capacity = min_size(room.size / each & ~(size_t)7, MAX_MENDED);
    while (range.begin < range.end) {
        size_t end = min_size(range.begin + capacity, range.end);
        while (end < range.end && end > range.begin && digit_at(k, end - 1) == digit_at(k, end))
            end--;
        if (end == range.begin)
            break;
        *gathered +=
            mend_chunk(k, k->entries + range.begin, end - range.begin, capacity, room.bytes, &seed);
        range.begin = end;
    }
    return range.begin;
}

/* With few buckets, neighbouring keys would wait for each other's counters. A vector pass for each
 * bucket is faster. */
VQ_INLINE bool goes_bucket_by_bucket(const classifier *c) {
    return VQ_KEY_BITS < 128 && c->buckets <= reg_lanes() + 1;
}

/* Equality buckets go first, as they are likely to take all keys. */
static void list_turns(const classifier *c, uint8_t *turns) {
    for (size_t pass = 0; goes_bucket_by_bucket(c) && pass < 2; pass++) {
        for (size_t b = 0; b < c->buckets; b++) {
            if (c->equal[b] == (pass == 0))
                *turns++ = (uint8_t)b;
        }
    }
}

static void count_buckets(const indexed_keys *k, interval range, const classifier *c,
                          size_t *restrict counts) {
    uint8_t turns[REG_MAX_LANES + 1];
    list_turns(c, turns);
    classified_chunk chunk;
    for (size_t at = range.begin; at < range.end; at += PIECE_KEYS) {
        const size_t n = min_size(range.end - at, PIECE_KEYS);
        find_buckets(c, &k->keys, at, range.end, &chunk);
        size_t left = n;
        for (size_t turn = 0; goes_bucket_by_bucket(c) && left > 0; turn++) {
            const size_t b = turns[turn];
            const size_t count = count_equal((const key *)chunk.buckets, n, key_first_of((lane)b));
            counts[b] += count;
            left -= count;
        }
        VQ_UNROLL_BY_4
        for (size_t i = 0; i < left; i++)
            counts[chunk.buckets[i]]++;
    }
}

static key_extent bucket_extent(const classifier *c, size_t bucket, key_extent all) {
    const key low = bounds_of(c)[bucket];
    key high = key_last_of(LANE_MAX);
    if (bucket + 1 < c->buckets)
        high = key_previous(bounds_of(c)[bucket + 1]);
    all.least_top = max_signed(all.least_top, key_top(low));
    all.greatest_top = min_signed(all.greatest_top, key_top(high));
    if (key_top(low) == key_top(high)) {
        all.least_bottom = max_signed(all.least_bottom, key_bottom(low));
        all.greatest_bottom = min_signed(all.greatest_bottom, key_bottom(high));
    }
    return all;
}

/* Writes the entries of a whole chunk's keys in one bucket, and returns their number. */
VQ_INLINE size_t write_bucket(const classified_chunk *chunk, size_t first, size_t bucket,
                              digit_rule rule, unsigned index_bits, reg labels,
                              uint64_t *restrict to) {
    _Alignas(64) lane offsets[PIECE_KEYS + REG_MAX_LANES];
    size_t count = 0;
    VQ_UNROLL_BY_4
    for (size_t i = 0; i < PIECE_KEYS; i += reg_lanes()) {
        const reg others = reg_xor(reg_load(chunk->buckets + i), reg_set((lane)bucket));
        count += reg_list(labels, reg_less(others, reg_set(1)), offsets + count);
        labels = reg_add(labels, reg_set((lane)reg_lanes()));
    }
    for (size_t i = 0; rule.bits == 0 && i < count; i++)
        to[i] = first + (ulane)offsets[i];
    for (size_t i = 0; rule.bits > 0 && i < count; i++)
        to[i] = digit_of(chunk->keys[offsets[i]], rule) << index_bits | (first + (ulane)offsets[i]);
    return count;
}

static void distribute(const indexed_keys *k, interval range, const classifier *c,
                       const digit_rule *rules, size_t *restrict cursors) {
    uint64_t *restrict entries = k->entries;
    const unsigned index_bits = k->index_bits;
    uint8_t turns[REG_MAX_LANES + 1];
    list_turns(c, turns);
    _Alignas(64) lane labels[REG_MAX_LANES];
    count_up(labels, reg_lanes());
    classified_chunk chunk;
    for (size_t at = range.begin; at < range.end; at += PIECE_KEYS) {
        const size_t n = min_size(range.end - at, PIECE_KEYS);
        find_buckets(c, &k->keys, at, range.end, &chunk);
        size_t left = n;
        for (size_t turn = 0; goes_bucket_by_bucket(c) && n == PIECE_KEYS && left > 0; turn++) {
            const size_t b = turns[turn];
            const size_t count = write_bucket(&chunk, at, b, rules[b], index_bits, reg_load(labels),
                                              entries + cursors[b]);
            cursors[b] += count;
            left -= count;
        }
        const key *keys = chunk.keys;
        for (size_t i = 0; i < left; i++) {
            const size_t bucket = (ulane)chunk.buckets[i];
            uint64_t *to = entries + cursors[bucket]++;
            *to = digit_of(keys[i], rules[bucket]) << index_bits | (at + i);
            /* The hardware follows far fewer streams than there are buckets. */
            // NOLINTNEXTLINE(performance-no-int-to-ptr): the address may be past the end
            __builtin_prefetch((const void *)((uintptr_t)to + 128), 1);
        }
    }
}

#endif
