/* A trial: one case of a test, with all that is needed to name it when it fails. */
#ifndef TESTS_CORE_TRIAL_H
#define TESTS_CORE_TRIAL_H

#include "inputs.h"
#include "knobs.h"
#include "reference.h"
#include "run_suite.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Where the arrays that the library gets are put. */
typedef struct {
    void *(*take)(size_t bytes, size_t alignment, uint64_t *state);
    /* Returns whether the memory around the array is unchanged. */
    bool (*give_back)(void *array, size_t bytes);
} array_source;

typedef struct {
    uint64_t seed, random;
    const char *backend;
    vqsort_type type;
    shape kind;
    size_t n;
    vqsort_options options;
    const array_source *memory;
} trial;

/* These three also choose the back end and the tuning for later calls. */

/* Default options, shipped tuning and one thread. */
trial new_trial(int backend, vqsort_type type, uint64_t seed);
/* For a loop test over every_type_and_backend() indices. */
trial indexed_trial(int index);
/* Any back end, type, order, shape and team, and up to `most` keys. */
trial random_trial(uint64_t seed, size_t most, bool shrunk);

int every_type_and_backend(void);
/* Steps through both directions with NaNs at either end. Returns false when all have been had. */
bool next_order(trial *t);
/* Up to `most`, with every order of magnitude as likely. */
size_t random_size(trial *t, size_t most);

/* Fails the test, and describes the trial. */
void require(const trial *t, bool ok, const char *what);

/* n keys of the trial's type and shape. The caller frees them. */
void *trial_keys(trial *t);
/* The same, but each is drawn from the `values` keys of a pool. */
void *keys_from_pool(trial *t, const char *pool, size_t values);
size_t trial_bytes(const trial *t);
size_t key_alignment(vqsort_type type);

/* A copy of `bytes`, unless that is NULL, at a random offset that has only this alignment. */
void *place(trial *t, const void *bytes, size_t size, size_t alignment);
void *place_keys(trial *t, const void *keys);
/* Frees it, and requires that nothing around it has changed. */
void release(const trial *t, void *array, size_t size);

bool is_filled(const void *bytes, size_t size, unsigned char value);

/* Writes an integer of `size` bytes. A narrower one than 16 is the low bits of `low`. */
void put_bits(void *to, size_t size, uint64_t high, uint64_t low);

#endif
