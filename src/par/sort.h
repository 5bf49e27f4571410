/* The sorts that a team can run. Each ends with a barrier. */
#ifndef VQSORT_PAR_SORT_H
#define VQSORT_PAR_SORT_H

#include "par/launch.h"

/* Picks among the three below. */
void vqsort_team_sort(team t, const job *work);

/* These two return false, with the keys perhaps in another order, if they do not apply. */
bool vqsort_try_presorted(team t, const job *work);
bool vqsort_try_counting(team t, const job *work);

void vqsort_samplesort(team t, const job *work);

/* The range [begin, end) of a job's array, as a job of its own. */
static inline job part_of_job(const job *work, interval range) {
    job part = *work;
    part.array.base = layout_at(&work->array, range.begin);
    if (part.array.value_size)
        part.array.values += range.begin * part.array.value_size;
    part.n = range.end - range.begin;
    part.want_begin = clamp_size(work->want_begin, range.begin, range.end) - range.begin;
    part.want_end = clamp_size(work->want_end, range.begin, range.end) - range.begin;
    return part;
}

/* Whether a range that crosses from one thread's share of `total` elements into another's is worth
 * sorting together. */
static inline bool is_worth_sharing(team t, size_t n, size_t total, size_t width) {
    return n > total / t.size / 8 && n * width >= 2 * vqsort_tuning.min_stripe_bytes;
}

#endif
