/* Models of what the kernels work on: loaded keys, which are ascending signed integers. */
#ifndef TESTS_CORE_LOADED_H
#define TESTS_CORE_LOADED_H

#include "seq/kernels.h"
#include "trial.h"

/* For a loop test over every_width_and_backend() indices. Its type is a signed integer. */
trial width_trial(int index);
int every_width_and_backend(void);

/* Unlike in an __int128, both halves of a 128-bit one are signed. */
int compare_loaded(const void *a, const void *b, size_t width);

key_order trial_order(const trial *t);
/* Of the trial's n bare keys. */
job trial_job(const trial *t, void *keys);
worker trial_worker(const trial *t);

/* The trial's keys within random elements, in any format. */
job random_job(trial *t);
void release_job(const trial *t, const job *work);
/* Of the stored elements [first, first + n), whatever their order. */
uint64_t hash_elements(const layout *array, size_t first, size_t n);

#endif
