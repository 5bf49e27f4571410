/* Sorting by digits. An entry or a tag holds a digit of a key on top, and the key's index below. So
 * equal keys keep their order, and keys of any type and elements of any size take the vector path.
 * A digit is made of the leading bits that differ within a range. Where it leaves bits out, entries
 * whose digits tie are given the next digit and sorted again. A table's digit goes on into the next
 * columns while it has room. */
#ifndef VQSORT_SEQ_INDICES_DIGITS_H
#define VQSORT_SEQ_INDICES_DIGITS_H

#include "seq/numbers.h"
#include "seq/table.h"

typedef struct {
    int64_t least, greatest;
    uint64_t ones, zeros; /* the bits that are so in any key */
} lane_extent;

/* Of encoded keys. The halves of 128-bit keys are bounded apart, so a pair of small numbers makes a
 * short digit. Other keys have only a top. */
typedef struct {
    lane_extent top, bottom;
} key_extent;

#define EMPTY_EXTENT ((key_extent){{INT64_MAX, INT64_MIN, 0, 0}, {INT64_MAX, INT64_MIN, 0, 0}})

static inline lane_extent join_lane_extents(lane_extent a, lane_extent b) {
    return (lane_extent){min_signed(a.least, b.least), max_signed(a.greatest, b.greatest),
                         a.ones | b.ones, a.zeros | b.zeros};
}

static inline key_extent join_extents(key_extent a, key_extent b) {
    return (key_extent){join_lane_extents(a.top, b.top), join_lane_extents(a.bottom, b.bottom)};
}

/* A lane gives (x - base) >> shift, after a gap of bits that never differ is taken out of x. */
typedef struct {
    uint64_t base;
    uint8_t shift, gap_at, gap_bits;
} lane_rule;

/* A digit is what the top gives, above what the bottom does. */
typedef struct {
    lane_rule top, bottom;
    uint8_t bottom_bits; /* 0: the bottom has no part in it */
    uint8_t bits;        /* that the digit has; 0 if all keys are equal */
    bool exact;          /* equal digits mean equal keys */
    /* Outliers are brought into [base, base + reach], so they tie in the first and the last digit.
     */
    bool clamps, exact_inside;
    uint64_t reach;
} digit_rule;

static inline uint64_t low_bits(size_t count) {
    return ((uint64_t)1 << (count & 63)) - 1;
}

static inline unsigned bits_of(lane_extent keys) {
    return bit_width((uint64_t)keys.greatest - (uint64_t)keys.least);
}

/* For a digit of 1 to 63 bits. */
static inline digit_rule rule_for(key_extent keys, unsigned room) {
    const unsigned top = bits_of(keys.top), bottom = bits_of(keys.bottom);
    const size_t top_bits = min_size(top, room), bottom_bits = min_size(bottom, room - top_bits);
    /* Low bits that never differ are no loss: whole numbers in floats have many. */
    const uint64_t dropped = keys.top.ones & keys.top.zeros & low_bits(top - top_bits);
    return (digit_rule){
        .top = {.base = (uint64_t)keys.top.least, .shift = (uint8_t)(top - top_bits)},
        .bottom = {.base = (uint64_t)keys.bottom.least,
                   .shift = (uint8_t)(bottom_bits ? bottom - bottom_bits : 0)},
        .bottom_bits = (uint8_t)bottom_bits,
        .bits = (uint8_t)(top_bits + bottom_bits),
        .exact = bottom == bottom_bits && dropped == 0};
}

/* ---- Packed fields, in lanes of 64 bits, and sentinels ---- */

/* The sign is flipped first, so that zeros can come in at the top. */
VQ_INLINE uint64_t without_gap(uint64_t x, lane_rule rule) {
    x ^= (uint64_t)(rule.gap_bits > 0) << 63;
    return (x >> rule.gap_bits & ~low_bits(rule.gap_at)) | (x & low_bits(rule.gap_at));
}

/* Takes out the longest run of bits that never differ, below one that does. */
static inline lane_rule squeeze(lane_extent *keys, unsigned least_bits) {
    const uint64_t differing = keys->ones & keys->zeros;
    lane_rule gap = {0};
    for (uint64_t rest = differing; rest;) {
        const uint64_t below = differing ^ rest;
        const unsigned start = bit_width(below), bits = (unsigned)__builtin_ctzll(rest) - start;
        if (bits >= least_bits && bits > gap.gap_bits)
            gap = (lane_rule){.gap_at = (uint8_t)start, .gap_bits = (uint8_t)bits};
        rest &= rest + (rest & (0 - rest)); /* clears the lowest run of ones */
    }
    *keys = (lane_extent){(int64_t)without_gap((uint64_t)keys->least, gap),
                          (int64_t)without_gap((uint64_t)keys->greatest, gap),
                          without_gap(differing, gap), UINT64_MAX};
    return gap;
}

static inline digit_rule squeezed_rule(key_extent keys, unsigned room, unsigned least_bits) {
    const lane_rule top = squeeze(&keys.top, least_bits),
                    bottom = squeeze(&keys.bottom, least_bits);
    digit_rule rule = rule_for(keys, room);
    rule.top = (lane_rule){rule.top.base, rule.top.shift, top.gap_at, top.gap_bits};
    rule.bottom = (lane_rule){rule.bottom.base, rule.bottom.shift, bottom.gap_at, bottom.gap_bits};
    return rule;
}

/* For 2^bits values around the middle, which are fewer than the keys span. */
static inline digit_rule clamped_rule(key_extent keys, int64_t middle, unsigned bits,
                                      unsigned room) {
    const uint64_t reach = low_bits(bits), below = (uint64_t)middle - (uint64_t)keys.top.least;
    const uint64_t last = (uint64_t)keys.top.greatest - (uint64_t)keys.top.least - reach;
    const uint64_t start = below > reach / 2 ? below - reach / 2 : 0;
    const uint64_t base = (uint64_t)keys.top.least + (start < last ? start : last);
    keys.top = (lane_extent){(int64_t)base, (int64_t)(base + reach), UINT64_MAX, UINT64_MAX};
    digit_rule rule = rule_for(keys, room);
    rule.exact_inside = rule.exact;
    rule.exact = false;
    rule.clamps = true;
    rule.reach = reach;
    return rule;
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
