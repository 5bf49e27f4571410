/* One thread's parts of the stable scatter: see par/indices/scatter.h. */
#ifndef VQSORT_SEQ_INDICES_SCATTER_H
#define VQSORT_SEQ_INDICES_SCATTER_H

#include "seq/elements/moves.h"
#include "seq/step/classify_elements.h"

/* With few buckets, neighbouring keys would wait for each other's counters. A pass of vectors for
 * each bucket is faster. Equality buckets go first, as they are likely to take all keys. */
typedef struct {
    size_t count; /* 0 if the buckets are too many */
    uint8_t buckets[2 * MAX_FEW_VALUES];
} bucket_order;

static bucket_order order_of_passes(const classifier *c) {
    bucket_order order = {0};
    if (VQ_KEY_BITS == 128 || c->buckets > min_size(2 * reg_lanes() + 1, sizeof order.buckets))
        return order;
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t b = 0; b < c->buckets; b++) {
            if (c->equal[b] == (pass == 0))
                order.buckets[order.count++] = (uint8_t)b;
        }
    }
    return order;
}

/* A key is in a bucket if key + offset < limit, where the sum wraps. */
typedef struct {
    lane offset, limit;
} bucket_test;

/* One of several buckets, none of which is empty by its bounds. */
VQ_INLINE bucket_test test_for(const classifier *c, size_t bucket) {
    const ulane low = (ulane)key_top(bounds_of(c)[bucket]);
    const ulane end =
        (ulane)(bucket + 1 < c->buckets ? key_top(bounds_of(c)[bucket + 1]) : LANE_MIN);
    return (bucket_test){(lane)(ulane)((ulane)LANE_MIN - low),
                         (lane)(ulane)((ulane)LANE_MIN + end - low)};
}

/* The compiler vectorizes this. */
VQ_INLINE size_t count_in_bucket(const key *keys, bucket_test test) {
    ulane count = 0;
    for (size_t i = 0; i < PIECE_KEYS; i++)
        count = (ulane)(count +
                        ((lane)(ulane)((ulane)key_top(keys[i]) + (ulane)test.offset) < test.limit));
    return count;
}

static void count_buckets(const layout *array, interval range, const classifier *c,
                          size_t *restrict counts, uint8_t *restrict oracle) {
    const bucket_order order = order_of_passes(c);
    classified_chunk chunk;
    size_t at = range.begin;
    for (; order.count > 1 && !oracle && range.end - at >= PIECE_KEYS; at += PIECE_KEYS) {
        const key *keys = view_keys(array, at, PIECE_KEYS, chunk.buffer);
        for (size_t i = 0, left = PIECE_KEYS; left > 0; i++) {
            const size_t count = count_in_bucket(keys, test_for(c, order.buckets[i]));
            counts[order.buckets[i]] += count;
            left -= count;
        }
    }
    for (; at < range.end; at += PIECE_KEYS) {
        const size_t n = min_size(range.end - at, PIECE_KEYS);
        find_buckets(c, array, at, range.end, &chunk);
        VQ_UNROLL_BY_4
        for (size_t i = 0; i < n; i++)
            counts[chunk.buckets[i]]++;
        for (size_t i = 0; oracle && i < n; i++)
            oracle[at + i] = (uint8_t)chunk.buckets[i];
    }
}

/* Writes the positions of a whole piece's keys in one bucket, and returns their number. */
VQ_INLINE size_t list_bucket(const key *keys, size_t first, bucket_test test, reg labels,
                             uint64_t *restrict to) {
    _Alignas(64) lane offsets[PIECE_KEYS + REG_MAX_LANES];
    size_t count = 0;
    VQ_UNROLL_BY_4
    for (size_t i = 0; i < PIECE_KEYS; i += reg_lanes()) {
        const reg moved = reg_add(vec_top(vec_load(keys + i)), reg_set(test.offset));
        count += reg_list(labels, reg_less(moved, reg_set(test.limit)), offsets + count);
        labels = reg_add(labels, reg_set((lane)reg_lanes()));
    }
    for (size_t i = 0; i < count; i++)
        to[i] = first + (ulane)offsets[i];
    return count;
}

static void scatter_indices(const layout *array, interval range, const classifier *c,
                            size_t *restrict cursors, uint64_t *restrict to) {
    const bucket_order order = order_of_passes(c);
    _Alignas(64) lane labels[REG_MAX_LANES];
    count_up(labels, reg_lanes());
    classified_chunk chunk;
    size_t at = range.begin;
    for (; order.count > 1 && range.end - at >= PIECE_KEYS; at += PIECE_KEYS) {
        const key *keys = view_keys(array, at, PIECE_KEYS, chunk.buffer);
        for (size_t i = 0, left = PIECE_KEYS; left > 0; i++) {
            const size_t b = order.buckets[i];
            const size_t count =
                list_bucket(keys, at, test_for(c, b), reg_load(labels), to + cursors[b]);
            cursors[b] += count;
            left -= count;
        }
    }
    for (; at < range.end; at += PIECE_KEYS) {
        find_buckets(c, array, at, range.end, &chunk);
        for (size_t i = 0, n = min_size(range.end - at, PIECE_KEYS); i < n; i++)
            to[cursors[chunk.buckets[i]]++] = at + i;
    }
}

#endif
