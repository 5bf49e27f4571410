/* The arrays that a rank passes to a sort, with guard bytes around them. */
#ifndef TESTS_MPI_ARRAYS_H
#define TESTS_MPI_ARRAYS_H

#include "harness.h"

/* Where each array of `to` lies, given that of `from`. */
typedef enum { TO_APART, TO_SAME, TO_JUST_AFTER, TO_JUST_BEFORE, PLACING_COUNT } placing;

typedef struct {
    size_t count, n, to_n;
    vqsort_array from[1 + MAX_VALUES], to[1 + MAX_VALUES]; /* NULL where they are empty */
    unsigned char *memory;
    size_t bytes;
} guarded_arrays;

guarded_arrays place_arrays(const size_t *sizes, size_t count, size_t n, size_t to_n, placing place,
                            size_t misalignment);
void check_guards_and_free(const guarded_arrays *a);

/* A row is one element of each array. The caller frees what is read. */
void write_rows(const vqsort_array *arrays, size_t count, size_t n, const char *rows);
char *read_rows(const vqsort_array *arrays, size_t count, size_t n);

#endif
