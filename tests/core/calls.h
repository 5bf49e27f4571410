/* Each runs one public call on a copy of a trial's n keys, and checks all that it promises. */
#ifndef TESTS_CORE_CALLS_H
#define TESTS_CORE_CALLS_H

#include "trial.h"

void check_sort(trial *t, const void *input);
/* The same, and returns the result, which the caller frees. */
void *checked_sort(trial *t, const void *input);
/* The same on keys of the trial's shape. */
void check_generated_sort(trial *t);
/* The sort must give exactly these bits. */
void check_sort_gives(trial *t, const void *input, const void *expected);

void check_select(trial *t, const void *input, size_t k);
void check_partial_sort(trial *t, const void *input, size_t k);

/* The caller frees the result. */
size_t *checked_argsort(trial *t, const void *input);
void check_argselect(trial *t, const void *input, size_t k);

/* Payloads are random. Without `aligned`, they may start at any byte. */
void check_by_key(trial *t, const void *input, size_t value_size, bool aligned);
void check_records(trial *t, const void *input, size_t record_size, size_t key_offset,
                   bool aligned);

void check_segments(trial *t, const void *input, const size_t *offsets, size_t count);

/* Elements of `size` bytes that start with the key, which must fit. */
void check_compare(trial *t, const void *input, size_t size);

/* All of the above once, with random arguments. */
void check_every_call(trial *t, const void *input);

#endif
