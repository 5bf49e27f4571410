/* The first level of a small team whose stripes are in cache. There a step costs more than a second
 * thread gains, so the splitters are applied one at a time with the vector partition, as a single
 * thread does with a bucket. */
#ifndef VQSORT_PAR_BISECTION_H
#define VQSORT_PAR_BISECTION_H

#include "par/team.h"

/* Not collective. */
bool vqsort_bisection_pays(team t, const job *work);

/* Divides the array into one bucket for each member. Returns the caller's. */
task vqsort_bisect(team t, const job *work);

#endif
