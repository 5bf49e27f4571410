/* What a probe finds out about a range. The planner chooses a route from it. */
#ifndef VQSORT_SEQ_PLAN_SUMMARY_H
#define VQSORT_SEQ_PLAN_SUMMARY_H

#include "seq/layout.h"
#include "seq/numbers.h"

/* An encoded key of any width. */
typedef struct {
    _Alignas(MAX_KEY_BYTES) char bytes[MAX_KEY_BYTES];
} loaded_key;

/* The top lane of a loaded key. */
static inline int64_t loaded_top(const void *loaded, size_t bytes) {
    return bytes == 2   ? *(const int16_t *)loaded
           : bytes == 4 ? *(const int32_t *)loaded
                        : ((const int64_t *)loaded)[bytes == 16 && !VQ_BIG_ENDIAN];
}

typedef struct {
    size_t pairs, rises, falls;
} trend;

typedef struct {
    size_t size; /* keys in the sample, a power of two; at most the range's */
    size_t rank; /* of the pivot among them */
    bool with_trend;
} probe_request;

typedef struct {
    size_t size;     /* of the sample */
    size_t distinct; /* in it */
    size_t estimate; /* of the distinct keys in the range */
    /* Top lanes. The inner ones leave out the least and the greatest value, which may be sentinels.
     */
    int64_t least, inner_least, median, inner_greatest, greatest;
    uint64_t widest_gap; /* between two of them; only for elements with 64-bit lanes */

    /* The pivot's ties have these ranks in the sample. No key follows the type's last. */
    interval ties;
    size_t rank;
    bool pivot_is_last;
    loaded_key pivot, after_pivot;

    /* The trend, if it was asked for: of neighbouring keys, and of keys far apart. */
    trend adjacent, distant;
} summary;

/* Whether a cut just after the pivot's ties is nearer to its rank than one just before them. */
static inline bool ties_go_left(const summary *s) {
    return s->ties.end < s->size &&
           (s->ties.begin == 0 || s->ties.end - s->rank < s->rank - s->ties.begin);
}

static inline size_t left_of_cut(const summary *s) {
    return ties_go_left(s) ? s->ties.end : s->ties.begin;
}

#endif
