/* Two-way partitions by a team, where a full step would do more than is needed. */
#ifndef VQSORT_PAR_BISECTION_H
#define VQSORT_PAR_BISECTION_H

#include "par/team/team.h"

/* Whether the team is small and its stripes are in cache. There a step costs more than a second
 * thread gains. Not collective. */
bool vqsort_bisection_pays(team t, const job *work, task range);

/* Divides a range into one bucket for each member. Returns the caller's. */
task vqsort_bisect(team t, const job *work, task range);

/* For a selection: cuts off large parts that hold no wanted rank, with splitters just outside those
 * ranks, as in Floyd and Rivest's SELECT. Returns what is left. */
task vqsort_narrow_down(team t, const job *work);

#endif
