/* Stripes go to whichever thread is free, so on few cores one thread may take them all. An observer
 * that calls keep_pace gives the team equal speeds: each round has one stripe for every thread. */
#ifndef TESTS_PACE_H
#define TESTS_PACE_H

#include "vqsort.h"

/* For the next call. The rounds stop with the first that these keys cannot fill. */
void set_pace(int threads, size_t keys);
void keep_pace(const vqsort_event *event);

#endif
