/* Where to split a range of which only some ranks are wanted, as in Floyd and Rivest's SELECT. */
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

/* Whether a split with so many of a sample on its left will move few keys. */
static inline bool is_lopsided(size_t left, size_t size) {
    return min_size(left, size - left) * 64 <= size;
}

#endif
