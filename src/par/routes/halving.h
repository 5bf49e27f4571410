/* Halving a range by a two-way partition, where a full step would do more than is needed. For a
 * selection the cut is aimed just outside the wanted ranks, as in Floyd and Rivest's SELECT. */
#ifndef VQSORT_PAR_ROUTES_HALVING_H
#define VQSORT_PAR_ROUTES_HALVING_H

#include "par/buckets.h"
#include "par/call/member.h"

/* A halving uses only so much of the member's route state, from their start, and none of its
 * buffers. */
enum { HALVING_STATE_BYTES = 132 * 1024 };

/* A dominant key gets one of its own. */
enum { MAX_HALVING_BUCKETS = 3 };

/* The list has room for those. */
void vqsort_halve(member *self, const job *work, task range, bucket_list *buckets);

#endif
