/* A samplesort step by a team: the phases of phases.h, as shared loops. */
#ifndef VQSORT_PAR_STEP_STEP_H
#define VQSORT_PAR_STEP_STEP_H

#include "par/buckets.h"
#include "par/call/member.h"

/* The list is taken from the arena. Returns false, having done nothing, if that is full. */
bool vqsort_step(member *self, const job *work, task range, bucket_list *buckets);

/* Loads n random keys of a range. */
void vqsort_team_sample(member *self, const job *work, task range, activity doing, size_t n,
                        char *to);

#endif
