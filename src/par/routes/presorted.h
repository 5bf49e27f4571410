/* Input that is sorted, or reversed. */
#ifndef VQSORT_PAR_ROUTES_PRESORTED_H
#define VQSORT_PAR_ROUTES_PRESORTED_H

#include "par/call/member.h"

/* Only reads, and stops soon after it finds a pair out of order. */
bool vqsort_team_is_sorted(member *self, const job *work);

/* Turns the array round, and returns whether that has sorted it. */
bool vqsort_team_reverse(member *self, const job *work);

#endif
