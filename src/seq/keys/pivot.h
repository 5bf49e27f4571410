/* Choosing Quicksort's pivot. */
#ifndef VQSORT_SEQ_KEYS_PIVOT_H
#define VQSORT_SEQ_KEYS_PIVOT_H

#include "seq/keys/network.h"
#include "seq/random.h"

enum {
    /* A cache line, or one vector if that is more, as long as one network can sort it. */
    LINE_KEYS = 64 / sizeof(key),
    MAX_CHUNK_KEYS = LINE_KEYS > REG_MAX_LANES ? LINE_KEYS : REG_MAX_LANES,
    /* Below this many networks' worth of keys, three chunks do as well as nine. */
    NINE_CHUNKS_FROM = 8,
};

VQ_INLINE size_t chunk_keys(void) {
    return clamp_size(LINE_KEYS, reg_lanes(), network_limit());
}

VQ_INLINE void store_medians(key *to, const key *x, const key *y, const key *z) {
    for (size_t i = 0; i < chunk_keys(); i += reg_lanes()) {
        vec a = vec_load(x + i), b = vec_load(y + i), c = vec_load(z + i);
        vec_sort2(&a, &c);
        vec_sort2(&a, &b);
        vec_sort2(&b, &c);
        vec_store(to + i, b);
    }
}

VQ_INLINE void sample_three_chunks(key *to, const key *keys, size_t n, uint64_t *random) {
    const size_t size = chunk_keys();
    /* Whole cache lines, where there are enough to choose from. */
    const size_t skip = n < 4 * size ? 0 : (0 - (uintptr_t)keys / sizeof(key)) & (size - 1);
    const size_t chunks = (n - skip) / size;
    const key *x = keys + skip + random_below(random, chunks) * size;
    const key *y = keys + skip + random_below(random, chunks) * size;
    store_medians(to, x, y, keys + skip + random_below(random, chunks) * size);
}

typedef struct {
    key least, median, greatest;
} sample_summary;

/* Of the lane-wise medians of random chunks. n > network_limit(). */
static VQ_NOINLINE sample_summary sample_pivot(const key *keys, size_t n, uint64_t *random) {
    _Alignas(64) key medians[3][MAX_CHUNK_KEYS];
    sample_three_chunks(medians[0], keys, n, random);
    if (n >= NINE_CHUNKS_FROM * network_limit()) {
        sample_three_chunks(medians[1], keys, n, random);
        sample_three_chunks(medians[2], keys, n, random);
        store_medians(medians[0], medians[0], medians[1], medians[2]);
    }
    const size_t size = chunk_keys();
    sort_network(medians[0], size);
    return (sample_summary){medians[0][0], medians[0][size / 2], medians[0][size - 1]};
}

VQ_INLINE ulane top_distance(key low, key high) {
    return (ulane)((ulane)key_top(high) - (ulane)key_top(low));
}

/* Whether a median lies where evenly spread keys in [low, high] would have it. */
VQ_INLINE bool is_central(key low, key median, key high) {
    const ulane whole = top_distance(low, high), part = top_distance(low, median);
    return part > whole / 4 && part < whole - whole / 4;
}

/* How many of n keys to send left so that the networks end up nearly full: a network takes as long
 * for half its keys as for all. The margin is for chance, which matters more in a small one. */
VQ_INLINE size_t aim_left(size_t n) {
    const size_t limit = network_limit(), margin = (size_t)1 << (bit_width(limit) / 2);
    const size_t networks = divide_up(n, limit - margin);
    return networks / 2 * (limit - margin - margin / 2);
}

/* The bound that `left` of n keys lie below, if they are spread evenly over [low, high].
 * The top lanes of those differ, and low < bound <= high. */
VQ_INLINE key interpolate(key low, key high, size_t left, size_t n) {
    const uint64_t whole = top_distance(low, high), fraction = ((uint64_t)left << 16) / n;
    const uint64_t part = (whole >> 16) * fraction + ((whole & 0xFFFF) * fraction >> 16);
    return key_first_of((lane)((ulane)key_top(low) + part + 1));
}

#endif
