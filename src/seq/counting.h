/* Counting sort of 8- and 16-bit keys. */
#ifndef VQSORT_SEQ_COUNTING_H
#define VQSORT_SEQ_COUNTING_H

#include "seq/layout.h"

/* Neighbouring keys use different counters, so that equal ones do not wait for each other. */
enum { COUNTER_COPIES = 4 };

static inline bool is_countable(const layout *array) {
    return array->form != LAYOUT_OPAQUE && array->key_size <= 2 &&
           layout_element_size(array) == array->key_size;
}

static inline size_t value_count(const layout *array) {
    return (size_t)1 << 8 * array->key_size;
}

/* The bits of the value that has `rank` values before it. */
static inline size_t value_of_rank(const layout *array, size_t rank) {
    const unsigned shift = array->key_size == 1 ? 8 : 0;
    return (size_t)(map_decode(&array->map, rank << shift ^ 0x8000, 16) & 0xFFFF) >> shift;
}

/* Sets counts[value] for keys [first, first + n). `scratch` has COUNTER_COPIES bytes a value. */
void vqsort_count_keys(const layout *array, size_t first, size_t n, size_t *counts,
                       uint8_t *scratch);

/* Writes positions [begin, end) of the sorted array. The value of `rank` starts at `start`, which
 * is no later than `begin`. */
void vqsort_write_counted(const layout *array, const size_t *counts, size_t rank, size_t start,
                          size_t begin, size_t end);

/* Sorts 8-bit keys on this thread, with no allocation. */
void vqsort_sort_bytes(const layout *array, size_t first, size_t n);

#endif
