/* From the members' tallies to the caller's statistics. */
#ifndef VQSORT_PAR_CALL_STATISTICS_H
#define VQSORT_PAR_CALL_STATISTICS_H

#include "par/call/member.h"

/* The leader is one of the members. Does nothing if `stats` is NULL. */
void vqsort_report_statistics(vqsort_stats *stats, const member *members, const member *leader,
                              const char *unplaced);

/* The same for a call that sorted n keys at once, untimed. */
void vqsort_report_short_call(vqsort_stats *stats, size_t n);

#endif
