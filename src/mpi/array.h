/* A rank's keys or records, and their order. */
#ifndef VQSORT_PAR_MPI_ARRAY_H
#define VQSORT_PAR_MPI_ARRAY_H

#include "seq/bytes.h"
#include "seq/numbers.h"
#include "vqsort.h"

typedef struct {
    char *base;
    size_t n, stride;
    size_t key_offset, key_size;
    vqsort_type type;
    key_map map;
    unsigned folded_mantissa; /* as in a layout */
} keyed_array;

/* A key as an unsigned number that grows along the order in which libvqsort sorts. */
typedef struct {
    uint64_t high, low;
} ordinal;

static inline char *element_at(const keyed_array *array, size_t index) {
    return array->base + index * array->stride;
}

VQ_INLINE ordinal ordinal_at(const keyed_array *array, size_t index) {
    const char *key = element_at(array, index) + array->key_offset;
    const key_map *map = &array->map;
    const unsigned bits = 8 * (unsigned)array->key_size;
    if (array->folded_mantissa) {
        const int64_t encoded = encode_signed(map, read_bits(key, array->key_size), bits);
        return (ordinal){(uint64_t)fold_key(fold_for(map, bits, array->folded_mantissa), encoded) +
                             ((uint64_t)1 << (bits - 1)),
                         0};
    }
    if (array->key_size < 16)
        return (ordinal){read_ordinal(map, key, array->key_size), 0};
    const uint64_t high = read_ordinal(map, key + (VQ_BIG_ENDIAN ? 0 : 8), 8);
    const uint64_t low =
        read_ordinal(&(key_map){.flip = map->flip_low}, key + (VQ_BIG_ENDIAN ? 8 : 0), 8);
    const uint64_t added = (uint64_t)(int64_t)map->step,
                   carries_at = map->step > 0 ? UINT64_MAX : 0;
    return (ordinal){high + (low == carries_at ? added : 0), low + added};
}

static inline bool ordinal_less(ordinal a, ordinal b) {
    return a.high != b.high ? a.high < b.high : a.low < b.low;
}

static inline keyed_array part_of_array(const keyed_array *array, interval range) {
    keyed_array part = *array;
    part.base = element_at(array, range.begin);
    part.n = range.end - range.begin;
    return part;
}

/* A copy whose key size the compiler knows, for an inner loop. */
VQ_INLINE keyed_array with_key_size(const keyed_array *array, size_t key_size) {
    keyed_array copy = *array;
    copy.key_size = key_size;
    return copy;
}

/* Where the keys of a sorted range that are less than the pivot end, or else those that are not
 * greater. */
static inline size_t position_of(const keyed_array *array, interval range, ordinal pivot,
                                 bool past_ties) {
    while (range.begin < range.end) {
        const size_t middle = range.begin + (range.end - range.begin) / 2;
        const ordinal key = ordinal_at(array, middle);
        if (past_ties ? !ordinal_less(pivot, key) : ordinal_less(key, pivot))
            range.begin = middle + 1;
        else
            range.end = middle;
    }
    return range.begin;
}

#endif
