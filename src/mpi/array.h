/* A rank's keys or records, and their order. */
#ifndef VQSORT_PAR_MPI_ARRAY_H
#define VQSORT_PAR_MPI_ARRAY_H

#include "seq/bytes.h"
#include "vqsort.h"

typedef struct {
    char *base;
    size_t n, stride;
    size_t key_offset, key_size;
    vqsort_type type;
    key_map map;
} keyed_array;

/* A key as an unsigned number that grows along the order in which libvqsort sorts. */
typedef struct {
    uint64_t high, low;
} ordinal;

static inline char *element_at(const keyed_array *array, size_t index) {
    return array->base + index * array->stride;
}

static inline ordinal ordinal_at(const keyed_array *array, size_t index) {
    const char *key = element_at(array, index) + array->key_offset;
    if (array->key_size < 16)
        return (ordinal){read_ordinal(&array->map, key, array->key_size), 0};
    const key_map low_map = {.flip = array->map.flip_low};
    return (ordinal){read_ordinal(&array->map, key + (VQ_BIG_ENDIAN ? 0 : 8), 8),
                     read_ordinal(&low_map, key + (VQ_BIG_ENDIAN ? 8 : 0), 8)};
}

static inline bool ordinal_less(ordinal a, ordinal b) {
    return a.high != b.high ? a.high < b.high : a.low < b.low;
}

#endif
