/* The buckets that a split leaves, with their bounds. */
#ifndef VQSORT_PAR_BUCKETS_H
#define VQSORT_PAR_BUCKETS_H

#include "seq/kernels.h"

/* A bucket ends, in place and in value, where the next starts. */
typedef struct {
    uint64_t first : 63;
    uint64_t is_equal : 1; /* all its keys are */
    int64_t low;           /* a top lane */
} bucket_start;

typedef struct {
    task whole; /* with the split counted */
    bucket_start *starts;
    size_t count;
} bucket_list;

/* `bound` is the first loaded key that it can hold; NULL for that of the whole range. */
static inline void add_bucket(bucket_list *list, const layout *array, size_t first,
                              const void *bound, bool is_equal) {
    const bool known = bound && array->form != LAYOUT_OPAQUE;
    list->starts[list->count++] =
        (bucket_start){first, is_equal, known ? loaded_top(bound, loaded_bytes(array)) : INT64_MIN};
}

/* It is empty if nothing in it is wanted or could be out of order. */
static inline task bucket_at(const bucket_list *list, const job *work, size_t index) {
    const bucket_start *start = list->starts + index;
    const bool is_last = index + 1 == list->count;
    task bucket = list->whole;
    bucket.first = (size_t)start->first;
    bucket.n =
        (is_last ? list->whole.first + list->whole.n : (size_t)start[1].first) - bucket.first;
    if (start->is_equal || bucket.n < 2 || !job_wants(work, bucket.first, bucket.n))
        return (task){0};
    bucket.tried = 0;
    if (work->array.form == LAYOUT_OPAQUE)
        return bucket;
    /* Neighbouring 128-bit keys can share a top lane. */
    const int64_t high = is_last ? INT64_MAX : start[1].low - (work->array.key_size < 16);
    bucket.low = bucket.is_bounded ? max_signed(bucket.low, start->low) : start->low;
    bucket.high = bucket.is_bounded ? min_signed(bucket.high, high) : high;
    bucket.is_bounded = true;
    return bucket;
}

#endif
