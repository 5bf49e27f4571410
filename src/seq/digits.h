/* Argsort sorts 64-bit entries: a digit of the key on top, and its index below. So equal keys keep
 * their order, and any key type takes the vector path. Where keys span more than a digit, entries
 * whose digits tie are given the next digit and sorted again. */
#ifndef VQSORT_SEQ_DIGITS_H
#define VQSORT_SEQ_DIGITS_H

#include "seq/key_type.h"

/* An encoded key, as an unsigned number. */
typedef struct {
    uint64_t high, low;
} wide_key;

typedef struct {
    wide_key least, greatest;
} key_extent;

typedef struct {
    const char *keys; /* of any alignment */
    size_t stride, key_size;
    key_map map;
    uint64_t *entries; /* their top bit stays clear, so they sort as signed */
    unsigned index_bits;
} indexed_keys;

static inline uint64_t digit_at(const indexed_keys *k, size_t position) {
    return k->entries[position] >> k->index_bits;
}

static inline size_t index_at(const indexed_keys *k, size_t position) {
    return (size_t)(k->entries[position] & (((uint64_t)1 << k->index_bits) - 1));
}

/* Of the keys of entries [begin, end). Without any, `least` is greater than `greatest`. */
key_extent vqsort_key_extent(const indexed_keys *k, size_t begin, size_t end);
key_extent vqsort_join_extents(key_extent a, key_extent b);

/* How many low bits of (key - least) the digit leaves out. */
unsigned vqsort_digit_shift(const indexed_keys *k, key_extent extent);

void vqsort_write_digits(const indexed_keys *k, size_t begin, size_t end, wide_key least,
                         unsigned shift);

#endif
