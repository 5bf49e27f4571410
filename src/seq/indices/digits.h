/* Sorting by digits. An entry or a tag holds a digit of a key on top, and the key's index below. So
 * equal keys keep their order, and keys of any type and elements of any size take the vector path.
 * A digit is made of the leading bits that differ within a range. Where it leaves bits out, entries
 * whose digits tie are given the next digit and sorted again. A table's digit goes on into the next
 * columns while it has room. */
#ifndef VQSORT_SEQ_INDICES_DIGITS_H
#define VQSORT_SEQ_INDICES_DIGITS_H

#include "seq/numbers.h"
#include "seq/table.h"

/* Of encoded keys. The halves of 128-bit keys are bounded apart, so a pair of small numbers makes a
 * short digit. Other keys have only a top. */
typedef struct {
    int64_t least_top, greatest_top, least_bottom, greatest_bottom;
    uint64_t ones, zeros; /* the bits that are so in any top */
} key_extent;

#define EMPTY_EXTENT ((key_extent){INT64_MAX, INT64_MIN, INT64_MAX, INT64_MIN, 0, 0})

static inline int64_t min_signed(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t max_signed(int64_t a, int64_t b) {
    return a < b ? b : a;
}

static inline key_extent join_extents(key_extent a, key_extent b) {
    return (key_extent){min_signed(a.least_top, b.least_top),
                        max_signed(a.greatest_top, b.greatest_top),
                        min_signed(a.least_bottom, b.least_bottom),
                        max_signed(a.greatest_bottom, b.greatest_bottom),
                        a.ones | b.ones,
                        a.zeros | b.zeros};
}

/* digit = (top - top_base) >> top_shift << bottom_bits | (bottom - bottom_base) >> bottom_shift */
typedef struct {
    uint64_t top_base, bottom_base;
    uint8_t top_shift, bottom_shift;
    uint8_t bottom_bits; /* 0: the bottom has no part in it */
    uint8_t bits;        /* that the digit has; 0 if all keys are equal */
    bool exact;          /* equal digits mean equal keys */
} digit_rule;

/* For a digit of 1 to 63 bits. */
static inline digit_rule rule_for(key_extent keys, unsigned room) {
    const unsigned top = bit_width((uint64_t)keys.greatest_top - (uint64_t)keys.least_top);
    const unsigned bottom = bit_width((uint64_t)keys.greatest_bottom - (uint64_t)keys.least_bottom);
    const size_t top_bits = min_size(top, room), bottom_bits = min_size(bottom, room - top_bits);
    /* Low bits that never differ are no loss: whole numbers in floats have many. */
    const uint64_t dropped = keys.ones & keys.zeros & (((uint64_t)1 << (top - top_bits)) - 1);
    return (digit_rule){.top_base = (uint64_t)keys.least_top,
                        .bottom_base = (uint64_t)keys.least_bottom,
                        .top_shift = (uint8_t)(top - top_bits),
                        .bottom_shift = (uint8_t)(bottom_bits ? bottom - bottom_bits : 0),
                        .bottom_bits = (uint8_t)bottom_bits,
                        .bits = (uint8_t)(top_bits + bottom_bits),
                        .exact = bottom == bottom_bits && dropped == 0};
}

typedef struct {
    layout keys;
    uint64_t *entries; /* their top bit stays clear, so they sort as signed */
    unsigned index_bits;
    const table *rows;
    size_t column; /* of those, which has the keys */
} indexed_keys;

static inline unsigned digit_room(const indexed_keys *k) {
    return 63 - k->index_bits;
}

static inline uint64_t digit_at(const indexed_keys *k, size_t at) {
    return k->entries[at] >> k->index_bits;
}

static inline uint64_t index_mask(const indexed_keys *k) {
    return ((uint64_t)1 << k->index_bits) - 1;
}

#endif
