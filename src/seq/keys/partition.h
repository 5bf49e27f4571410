/* In-place partition: keys less than the bound go to the front. */
#ifndef VQSORT_SEQ_KEYS_PARTITION_H
#define VQSORT_SEQ_KEYS_PARTITION_H

#include "seq/keys/copy.h"
#include "seq/numbers.h"

enum {
    /* Vectors read from one end at a time, to pay for choosing the end. Two batches are in
     * registers, as the rows of the largest network are. */
    PARTITION_UNROLL = NETWORK_ROWS / 4 < 4 ? 4 : NETWORK_ROWS / 4,
    /* Working from both ends needs two batches and a few vectors. */
    MIN_TWO_ENDED = (2 * PARTITION_UNROLL + 4) * REG_MAX_LANES,
    /* Up to here, copying the right part once more is the cheaper way. */
    SMALL_PARTITION_KEYS = MIN_TWO_ENDED > 4096 / sizeof(key) ? MIN_TWO_ENDED : 4096 / sizeof(key),
    /* Far enough ahead to cover the latency of memory. */
    PARTITION_PREFETCH_KEYS = 4096 / sizeof(key),
};

/* Left keys end at `left`, and right keys start at `right`. */
typedef struct {
    key *left, *right;
} write_ends;

VQ_INLINE void write_vector_by(write_ends *ends, vec v, vec by, vec bound) {
    const size_t count = vec_partition_store(v, by, bound, ends->left, ends->right);
    ends->left += count;
    ends->right += count;
    ends->right -= reg_lanes();
}

VQ_INLINE void write_vector(write_ends *ends, vec v, vec bound) {
    write_vector_by(ends, v, v, bound);
}

VQ_INLINE vec compared(vec v, transform how, key_map map) {
    if (how == COMPARE_ENCODED)
        return vec_encode(v, map);
    return v;
}

/* reg_lanes() <= n <= SMALL_PARTITION_KEYS, and `to` is `from` or apart from it. Left keys are
 * written behind the reads, and right keys wait in a buffer. */
VQ_INLINE size_t partition_buffered(key *to, const key *from, size_t n, key bound_key,
                                    transform how, key_map map) {
    const size_t lanes = reg_lanes(), odd = n & (lanes - 1);
    const vec bound = vec_set(bound_key);
    _Alignas(64) key buffer[SMALL_PARTITION_KEYS + 2 * REG_MAX_LANES];
    key *const right_end = buffer + SMALL_PARTITION_KEYS + REG_MAX_LANES;
    /* Padding is never less than the bound, so it lands past right_end, or where the next keys go.
     */
    write_ends ends = {to, right_end + (REVERSES_RIGHT ? 0 : lanes - odd)};
    const vec first = vec_load(from), second = vec_load(from + odd);
    write_vector_by(&ends, first, vec_keep_first(compared(first, how, map), odd), bound);
    ends.right += REVERSES_RIGHT ? lanes - odd : 0;
    write_vector_by(&ends, second, compared(second, how, map), bound);
    const key *read = from + odd + lanes;
    /* Loads come first, or each might wait to learn where the stores before it go. */
    for (; read + 4 * lanes <= from + n; read += 4 * lanes) {
        const vec a = vec_load(read), b = vec_load(read + lanes);
        const vec c = vec_load(read + 2 * lanes), d = vec_load(read + 3 * lanes);
        write_vector_by(&ends, a, compared(a, how, map), bound);
        write_vector_by(&ends, b, compared(b, how, map), bound);
        write_vector_by(&ends, c, compared(c, how, map), bound);
        write_vector_by(&ends, d, compared(d, how, map), bound);
    }
    for (; read < from + n; read += lanes) {
        const vec v = vec_load(read);
        write_vector_by(&ends, v, compared(v, how, map), bound);
    }
    copy_keys(ends.left, ends.right, (size_t)(right_end - ends.right));
    return (size_t)(ends.left - to);
}

static VQ_NOINLINE size_t partition_small(key *to, const key *from, size_t n, key bound) {
    return partition_buffered(to, from, n, bound, COPY, NO_MAP);
}

static VQ_NOINLINE size_t partition_small_mapped(key *to, const key *from, size_t n, key bound,
                                                 const key_map *map) {
    return partition_buffered(to, from, n, bound, COMPARE_ENCODED, *map);
}

VQ_INLINE void load_batch(vec *const *batch, const key *from, transform how, key_map map) {
    VQ_UNROLL
    for (size_t i = 0; i < PARTITION_UNROLL; i++)
        *batch[i] = vec_unpack(transformed(raw_load(from + i * reg_lanes()), how, map));
}

VQ_INLINE void write_batch(write_ends *ends, vec *const *batch, vec bound, transform how,
                           key_map map) {
    VQ_UNROLL
    for (size_t i = 0; i < PARTITION_UNROLL; i++)
        write_vector_by(ends, *batch[i], compared(*batch[i], how, map), bound);
}

typedef struct {
    const key *left, *right;
} read_ends;

/* Reads the next batch from the end with less room, then writes the one held. In that order, the
 * choice of end does not wait for the latest comparisons. */
VQ_INLINE void advance(read_ends *read, write_ends *write, vec *const *held, vec *const *next,
                       vec bound, transform how, key_map map) {
    const size_t batch = PARTITION_UNROLL * reg_lanes();
    /* A mask, since a branch would be mispredicted half the time. */
    const size_t from_left = 0 - (size_t)(read->left < write->left + batch);
    const key *from = read->right - batch;
    from -= (size_t)(from - read->left) & from_left;
    read->left += batch & from_left;
    read->right -= batch & ~from_left;
    load_batch(next, from, how, map);
    if (read->right - read->left > 2 * (ptrdiff_t)PARTITION_PREFETCH_KEYS) {
        const key *ahead =
            from - PARTITION_PREFETCH_KEYS + (2 * (size_t)PARTITION_PREFETCH_KEYS & from_left);
        VQ_UNROLL_LANES
        for (size_t i = 0; i < batch; i += 64 / sizeof(key))
            __builtin_prefetch(ahead + i);
    }
    write_batch(write, held, bound, how, map);
    VQ_UNROLL
    for (size_t i = 0; i < PARTITION_UNROLL; i++)
        *held[i] = *next[i];
}

/* The paper's bidirectional scan. Keys set aside at the start leave room at both ends, and are
 * chosen so that the reads are aligned and come out even. */
VQ_INLINE size_t partition_both_ends(key *keys, size_t n, key bound_key, transform how,
                                     key_map map) {
    const size_t lanes = reg_lanes(), batch = PARTITION_UNROLL * lanes;
    const size_t back = (uintptr_t)(keys + n) / sizeof(key) & (lanes - 1);
    const size_t front = batch + ((n - back) & (batch - 1));
    const vec bound = vec_set(bound_key);
    _Alignas(64) key set_aside[(2 * PARTITION_UNROLL + 1) * REG_MAX_LANES];
    raw_store(set_aside + front + back - lanes, transformed(raw_load(keys + n - lanes), how, map));
    transform_keys(set_aside, keys, front, how, map);

    vec a0, a1, a2, a3, a4, a5, a6, a7, b0, b1, b2, b3, b4, b5, b6, b7;
    vec *const a[] = {&a0, &a1, &a2, &a3, &a4, &a5, &a6, &a7};
    vec *const b[] = {&b0, &b1, &b2, &b3, &b4, &b5, &b6, &b7};
    write_ends write = {keys, keys + n};
    read_ends read = {keys + front, keys + n - back - batch};
    load_batch(a, read.right, how, map);
    while (read.left != read.right)
        advance(&read, &write, a, b, bound, how, map);
    write_batch(&write, a, bound, how, map);
    return (size_t)(write.left - keys) +
           (how == COMPARE_ENCODED
                ? partition_small_mapped(write.left, set_aside, front + back, bound_key, &map)
                : partition_small(write.left, set_aside, front + back, bound_key));
}

/* The same scan over two pieces of stored keys, until either runs out. What it holds by then goes
 * back into the gaps, and counts as not yet partitioned. */
static VQ_NOINLINE void partition_two_pieces(key *keys, interval *left, interval *right,
                                             key bound_key, const key_map *stored) {
    const size_t batch = PARTITION_UNROLL * reg_lanes();
    if (left->end - left->begin < batch || right->end - right->begin < batch)
        return;
    const key_map map = *stored;
    const vec bound = vec_set(bound_key);
    _Alignas(64) key held[2 * PARTITION_UNROLL * REG_MAX_LANES];
    copy_keys(held, keys + left->begin, batch);
    vec a0, a1, a2, a3, a4, a5, a6, a7, b0, b1, b2, b3, b4, b5, b6, b7;
    vec *const a[] = {&a0, &a1, &a2, &a3, &a4, &a5, &a6, &a7};
    vec *const b[] = {&b0, &b1, &b2, &b3, &b4, &b5, &b6, &b7};
    write_ends write = {keys + left->begin, keys + right->end};
    read_ends read = {write.left + batch, write.right - batch};
    const read_ends last = {keys + left->end - batch, keys + right->begin + batch};
    load_batch(a, read.right, COPY, map);
    while (read.left <= last.left && read.right >= last.right)
        advance(&read, &write, a, b, bound, COMPARE_ENCODED, map);
    VQ_UNROLL
    for (size_t i = 0; i < PARTITION_UNROLL; i++)
        vec_store(held + batch + i * reg_lanes(), *a[i]);
    const size_t gap = (size_t)(read.left - write.left);
    copy_keys(write.left, held, gap);
    copy_keys(write.right - (2 * batch - gap), held + gap, 2 * batch - gap);
    left->begin = (size_t)(write.left - keys);
    right->end = (size_t)(write.right - keys);
}

static VQ_NOINLINE size_t partition_large(key *keys, size_t n, key bound) {
    return partition_both_ends(keys, n, bound, COPY, NO_MAP);
}

/* Encodes the keys on the way, which saves a pass. n > SMALL_PARTITION_KEYS. */
static VQ_NOINLINE size_t encode_and_partition(key *keys, size_t n, key bound, const key_map *map) {
    return partition_both_ends(keys, n, bound, ENCODE, *map);
}

/* Of stored keys. n >= reg_lanes(). */
static VQ_NOINLINE size_t partition_mapped(key *keys, size_t n, key bound, const key_map *map) {
    if (n <= SMALL_PARTITION_KEYS)
        return partition_small_mapped(keys, keys, n, bound, map);
    return partition_both_ends(keys, n, bound, COMPARE_ENCODED, *map);
}

VQ_INLINE size_t partition_keys(key *keys, size_t n, key bound) {
    if (n > SMALL_PARTITION_KEYS)
        return partition_large(keys, n, bound);
    if (n >= reg_lanes())
        return partition_small(keys, keys, n, bound);
    size_t count = 0;
    for (size_t i = 0; i < n; i++) {
        const key k = keys[i];
        keys[i] = keys[count];
        keys[count] = k;
        count += key_less(k, bound);
    }
    return count;
}

#endif
