/* Where to split a range. If only some ranks are wanted, as in Floyd and Rivest's SELECT. */
#ifndef VQSORT_SEQ_PLAN_AIM_H
#define VQSORT_SEQ_PLAN_AIM_H

#include <stdbool.h>

#include "seq/numbers.h"

/* Whether no end of n ranks is worth cutting off. */
static inline bool is_mostly_wanted(interval wanted, size_t n) {
    return max_size(wanted.begin, n - wanted.end) <= n / 3;
}

/* The rank, in a sample of `size`, of the splitter for a range of n keys. It cuts off the longer
 * unwanted end, but for a margin that keeps the wanted ranks out of the larger part. */
static inline size_t aim_at(interval wanted, size_t n, size_t size) {
    if (is_mostly_wanted(wanted, n))
        return size / 2;
    const bool keep_front = n - wanted.end >= wanted.begin;
    const size_t kept = (size_t)((uint64_t)(keep_front ? wanted.end : n - wanted.begin) * size / n);
    /* About two standard deviations. Near the middle either part will do, so there it shrinks. */
    const size_t margin =
        (kept ? (size_t)2 << bit_width(kept) / 2 : 0) * (size - min_size(2 * kept, size)) / size;
    const size_t rank = min_size(kept + margin + 1, size - 1);
    return keep_front ? rank : size - 1 - rank;
}

/* How many of n keys to send left so that the networks end up nearly full: a network takes as long
 * for half its keys as for all. The margin is for chance, which matters more in a small one. */
static inline size_t aim_at_networks(size_t n, size_t network_keys) {
    const size_t margin = (size_t)1 << (bit_width(network_keys) / 2);
    const size_t networks = divide_up(n, network_keys - margin);
    return networks / 2 * (network_keys - margin - margin / 2);
}

#endif
