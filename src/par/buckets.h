/* What a split leaves to be sorted. */
#ifndef VQSORT_PAR_BUCKETS_H
#define VQSORT_PAR_BUCKETS_H

#include "seq/kernels.h"

typedef struct {
    interval *ranges;
    size_t count, elements;
    int level, halvings; /* of each */
} bucket_list;

/* Unless nothing in it is wanted or could be out of order. */
static inline void add_bucket(bucket_list *list, const job *work, interval range) {
    const size_t n = range.end - range.begin;
    if (n > 1 && job_wants(work, range.begin, n)) {
        list->ranges[list->count++] = range;
        list->elements += n;
    }
}

#endif
