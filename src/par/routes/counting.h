/* Counting sort by a team, in a dictionary or in an array of counters. */
#ifndef VQSORT_PAR_ROUTES_COUNTING_H
#define VQSORT_PAR_ROUTES_COUNTING_H

#include "par/call/member.h"
#include "seq/plan/planner.h"

/* Returns false, having only read, if the keys do not fit or memory is short. Keys of 8 bits need
 * no summary. */
bool vqsort_team_count(member *self, const job *work, plan counting, const summary *probed);

#endif
