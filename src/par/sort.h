/* The sorts that a team can run. Each ends with a barrier. */
#ifndef VQSORT_PAR_SORT_H
#define VQSORT_PAR_SORT_H

#include "par/team/launch.h"

/* Takes one look at the input, and picks among the routes below. */
void vqsort_team_sort(team t, const job *work);

/* Returns false, with no places, if the array is too short to be worth it. */
bool vqsort_team_survey(team t, const job *work, survey *look);

/* Only reads, and stops where each thread's share is out of order. */
bool vqsort_team_is_sorted(team t, const job *work);

/* These two return false, with the keys perhaps in another order, if they do not apply. */
bool vqsort_try_presorted(team t, const job *work, const survey *look);
bool vqsort_try_counting(team t, const job *work, const survey *look);

void vqsort_samplesort(team t, const job *work);

/* Whether a range that crosses from one thread's share of `total` elements into another's is worth
 * sorting together. */
static inline bool is_worth_sharing(team t, size_t n, size_t total, size_t width) {
    return n > total / t.size / 8 && n * width >= 2 * vqsort_tuning.min_stripe_bytes;
}

#endif
