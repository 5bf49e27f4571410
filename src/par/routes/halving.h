/* Halving a range by a two-way partition, where a full step would do more than is needed. For a
 * selection the cut is aimed just outside the wanted ranks, as in Floyd and Rivest's SELECT. */
#ifndef VQSORT_PAR_ROUTES_HALVING_H
#define VQSORT_PAR_ROUTES_HALVING_H

#include "par/buckets.h"
#include "par/call/member.h"

/* A halving uses only so much of the member's route state, from their start, and none of its
 * buffers. */
enum { HALVING_STATE_BYTES = 132 * 1024 };

/* The list is written to `halves`. */
bucket_list vqsort_halve(member *self, const job *work, task range, interval halves[2]);

#endif
