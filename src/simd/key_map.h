/* Every key type and order is a reversible map onto ascending signed integers, so there is one
 * kernel for each width, NaNs keep their bits, and floating-point modes play no part. */
#ifndef VQSORT_SIMD_KEY_MAP_H
#define VQSORT_SIMD_KEY_MAP_H

#include <stdbool.h>
#include <stdint.h>

/* encode(x) = (x ^ (x < 0 ? smear : 0) ^ flip) + offset, in the width of a lane. A 128-bit key's
 * high half is mapped so; its low half is only flipped. Then `step` is added to the whole. */
typedef struct {
    uint64_t smear; /* never has the sign bit, or the map could not be undone */
    uint64_t flip;
    uint64_t offset;
    uint64_t flip_low;
    int step; /* -1, 0 or 1; only for 128-bit keys */
} key_map;

#define NO_MAP ((key_map){0, 0, 0, 0, 0})

static inline bool map_is_identity(const key_map *map) {
    return (map->smear | map->flip | map->offset | map->flip_low) == 0 && map->step == 0;
}

/* The same for the key at the top of a lane that is `up` bits wider. */
static inline key_map map_at_top(key_map map, unsigned up) {
    return (key_map){map.smear << up, map.flip << up, map.offset << up, 0, 0};
}

/* For one lane of `bits` bits. Higher bits of the result mean nothing. */
static inline uint64_t map_encode(const key_map *map, uint64_t x, unsigned bits) {
    return (x ^ ((0 - (x >> (bits - 1) & 1)) & map->smear) ^ map->flip) + map->offset;
}

static inline uint64_t map_decode(const key_map *map, uint64_t x, unsigned bits) {
    x = (x - map->offset) ^ map->flip;
    return x ^ ((0 - (x >> (bits - 1) & 1)) & map->smear);
}

/* Makes encoded floating-point keys equal if their values are. It cannot be undone, so it is only
 * for keys that are read to find an order. The numbers are lanes, extended by their sign. */
typedef struct {
    int64_t least, greatest; /* beyond these, all is one NaN */
    int64_t zero;            /* the lesser of the two, which becomes the greater */
} key_fold;

static inline int64_t encode_signed(const key_map *map, uint64_t x, unsigned bits) {
    return (int64_t)(map_encode(map, x, bits) << (64 - bits)) >> (64 - bits);
}

static inline key_fold fold_for(const key_map *map, unsigned bits, unsigned mantissa_bits) {
    const uint64_t sign = (uint64_t)1 << (bits - 1),
                   infinity = sign - ((uint64_t)1 << mantissa_bits);
    const uint64_t first = map->flip ? 0 : sign, last = first ^ sign;
    const int64_t least = encode_signed(map, first | infinity, bits),
                  greatest = encode_signed(map, last | infinity, bits);
    const bool nan_first = greatest == (int64_t)(sign - 1);
    return (key_fold){least - nan_first, greatest + !nan_first, encode_signed(map, first, bits)};
}

static inline int64_t fold_key(key_fold fold, int64_t x) {
    return x < fold.least ? fold.least : x > fold.greatest ? fold.greatest : x + (x == fold.zero);
}

#endif
