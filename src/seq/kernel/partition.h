/* In-place partition: keys less than the bound go to the front. */
#ifndef VQSORT_SEQ_KERNEL_PARTITION_H
#define VQSORT_SEQ_KERNEL_PARTITION_H

#include "seq/kernel/copy.h"

enum {
    /* Vectors read from one end at a time, to pay for choosing the end. */
    UNROLL = 4,
    /* Up to here, copying the right part once more is cheaper than working from both ends. */
    SMALL_PARTITION_KEYS = 8192 / sizeof(key),
    /* Far enough ahead to cover the latency of memory. */
    PARTITION_PREFETCH_KEYS = 2048 / sizeof(key),
};

/* Left keys end at `left`, and right keys start at `right`. */
typedef struct {
    key *left, *right;
} write_ends;

VQ_INLINE void write_vector(write_ends *ends, vec v, vec bound) {
    const size_t count = vec_partition_store(v, bound, ends->left, ends->right);
    ends->left += count;
    ends->right += count;
    ends->right -= reg_lanes();
}

/* reg_lanes() <= n <= SMALL_PARTITION_KEYS, and `to` is `from` or apart from it. Left keys are
 * written behind the reads, and right keys wait in a buffer. */
static VQ_NOINLINE size_t partition_small(key *to, const key *from, size_t n, key bound_key) {
    const size_t lanes = reg_lanes(), odd = n & (lanes - 1);
    const vec bound = vec_set(bound_key);
    _Alignas(64) key buffer[SMALL_PARTITION_KEYS + 2 * REG_MAX_LANES];
    key *const right_end = buffer + SMALL_PARTITION_KEYS + REG_MAX_LANES;
    /* Padding is never less than the bound, so it lands past right_end. */
    write_ends ends = {to, right_end + lanes - odd};
    const vec first = vec_keep_first(vec_load(from), odd), second = vec_load(from + odd);
    write_vector(&ends, first, bound);
    write_vector(&ends, second, bound);
    for (const key *read = from + odd + lanes; read < from + n; read += lanes)
        write_vector(&ends, vec_load(read), bound);
    copy_keys(ends.left, ends.right, (size_t)(right_end - ends.right));
    return (size_t)(ends.left - to);
}

/* The paper's bidirectional scan. Keys set aside at the start leave room at both ends; reading from
 * the end with less room keeps it so. */
static VQ_NOINLINE size_t partition_large(key *keys, size_t n, key bound_key) {
    const size_t lanes = reg_lanes(), batch = UNROLL * lanes, aside = batch + (n & (batch - 1));
    const vec bound = vec_set(bound_key);
    _Alignas(64) key set_aside[2 * UNROLL * REG_MAX_LANES];
    copy_keys(set_aside, keys, aside);
    write_ends ends = {keys, keys + n};
    const key *read_left = keys + aside, *read_right = keys + n - batch;

    /* A batch is written only after the next is read, so the choice of end need not wait for it. */
    vec a = vec_load(read_right), b = vec_load(read_right + lanes);
    vec c = vec_load(read_right + 2 * lanes), d = vec_load(read_right + 3 * lanes);
    while (read_left != read_right) {
        const size_t from_left = 0 - (size_t)((size_t)(read_left - ends.left) < batch);
        read_right -= batch & ~from_left;
        const key *read = read_right - ((size_t)(read_right - read_left) & from_left);
        read_left += batch & from_left;
        const vec next_a = vec_load(read), next_b = vec_load(read + lanes);
        const vec next_c = vec_load(read + 2 * lanes), next_d = vec_load(read + 3 * lanes);
        if (read_right - read_left > 2 * (ptrdiff_t)PARTITION_PREFETCH_KEYS) {
            const key *ahead =
                read - PARTITION_PREFETCH_KEYS + (2 * (size_t)PARTITION_PREFETCH_KEYS & from_left);
            VQ_UNROLL_LANES
            for (size_t i = 0; i < batch; i += 64 / sizeof(key))
                __builtin_prefetch(ahead + i);
        }
        write_vector(&ends, a, bound);
        write_vector(&ends, b, bound);
        write_vector(&ends, c, bound);
        write_vector(&ends, d, bound);
        a = next_a, b = next_b, c = next_c, d = next_d;
    }
    write_vector(&ends, a, bound);
    write_vector(&ends, b, bound);
    write_vector(&ends, c, bound);
    write_vector(&ends, d, bound);
    return (size_t)(ends.left - keys) + partition_small(ends.left, set_aside, aside, bound_key);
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
