/* Whether arguments share memory. Their sizes in bytes must be known not to overflow. */
#ifndef VQSORT_OVERLAP_H
#define VQSORT_OVERLAP_H

#include "vqsort.h"

static inline bool bytes_overlap(const void *a, size_t a_bytes, const void *b, size_t b_bytes) {
    const uintptr_t x = (uintptr_t)a, y = (uintptr_t)b;
    return (x < y ? y - x < a_bytes : x - y < b_bytes) && a_bytes && b_bytes;
}

/* Whether these bytes meet one of the column's n keys. They may lie between two of them. */
bool vqsort_column_overlaps(const vqsort_column *column, size_t n, const void *start, size_t bytes);

/* Whether these bytes meet any of the arrays, which have n elements each. */
bool vqsort_list_overlaps(const vqsort_array *arrays, size_t count, size_t n, const void *start,
                          size_t bytes);

/* Whether any two of them meet, in O(count log count). */
bool vqsort_overlap_within(const vqsort_array *arrays, size_t count, size_t n);

#endif
