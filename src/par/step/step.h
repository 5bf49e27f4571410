/* A samplesort step by a team: the phases of par/step/phases.h, as shared loops. */
#ifndef VQSORT_PAR_STEP_STEP_H
#define VQSORT_PAR_STEP_STEP_H

#include "par/buckets.h"
#include "par/call/member.h"

/* Whether the member's arena has room for the buckets of one more. */
bool vqsort_step_fits(const member *self);

/* The list is taken from the arena. */
bucket_list vqsort_step(member *self, const job *work, task range);

/* Loads n random keys of a range, in the sampling phase. */
void vqsort_team_sample(member *self, const job *work, task range, size_t n, char *to);

#endif
