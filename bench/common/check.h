/* Checks of a result that share no code with the library. They cannot order NaNs. */
#ifndef BENCH_CHECK_H
#define BENCH_CHECK_H

#include "common/keys.h"

/* Keys, each with an optional value. */
typedef struct view {
    const char *keys;
    const char *values; /* or NULL */
    size_t stride, value_stride, value_size;
    size_t n;
    vqsort_type type;
    bool descending;
    bool any_tie_order; /* indices of equal keys need not rise */
} view;

/* A plain array, ascending. */
view view_of(const void *keys, size_t n, vqsort_type type);
view subview(view whole, size_t first, size_t count);

/* A hash of the elements' bits that ignores their order. The hashes of parts add up. */
uint64_t content_hash(view v);

bool has_nan(view v);

/* Negative, zero or positive. */
int compare_at(view v, size_t i, size_t j);

bool is_sorted(view v);

/* No key before k is later than key k, and none after it is earlier. */
bool is_selected(view v, size_t k);

/* The negative keys are exactly the first `count`. For signed types. */
bool is_split_at_zero(view v, size_t count);

/* `indices` is the stable sorting permutation, or a permutation that agrees with it at k and has
 * the earlier indices before k. */
bool is_argsorted(view v, const size_t *indices);
bool is_argselected(view v, const size_t *indices, size_t k);

#endif
