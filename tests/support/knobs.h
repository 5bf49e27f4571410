/* Steering the library from inside, for tests that link it statically. */
#ifndef TESTS_KNOBS_H
#define TESTS_KNOBS_H

#include "vqsort.h"

/* The back ends that this CPU runs, best first; only one if VQSORT_TEST_BACKEND names it. */
int backend_count(void);
/* Makes all later calls use one. Returns its name. */
const char *use_backend(int index);

/* Lowers the thresholds at random, so that a few thousand keys reach every phase with any number of
 * threads. Sets options->base_case to match. */
void shrink_tuning(vqsort_options *options, uint64_t *state);
void restore_tuning(void);

/* `count`, divided by VQSORT_TEST_DIVISOR if that is set, as it is under emulators and sanitizers.
 * At least 1. */
size_t scaled(size_t count);

#endif
