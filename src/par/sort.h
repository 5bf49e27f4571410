/* The routes of a sort. Each is called by one thread, whose team helps as it falls idle. */
#ifndef VQSORT_PAR_SORT_H
#define VQSORT_PAR_SORT_H

#include "par/call/member.h"

/* Takes one look at the input, and picks among the routes below. */
void vqsort_team_sort(member *self, const job *work);

/* Returns false, with no places, if the array is too short to be worth it. */
bool vqsort_survey(const job *work, survey *look);

/* Only reads, and stops soon after it finds a pair out of order. */
bool vqsort_team_is_sorted(member *self, const job *work);

/* These return false, with the keys perhaps in another order, if they do not apply. */
bool vqsort_try_presorted(member *self, const job *work, const survey *look);
bool vqsort_try_counting(member *self, const job *work, const survey *look);

void vqsort_samplesort(member *self, const job *work);

#endif
