/* The recursion of a team. */
#ifndef VQSORT_PAR_SORT_H
#define VQSORT_PAR_SORT_H

#include "par/call/member.h"

/* Called by one thread, whose team helps as it falls idle. */
void vqsort_team_sort(member *self, const job *work);

#endif
