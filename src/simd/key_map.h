/* Every key type and order is a reversible map onto ascending signed integers, so there is one
 * kernel for each width, NaNs keep their bits, and floating-point modes play no part. */
#ifndef VQSORT_SIMD_KEY_MAP_H
#define VQSORT_SIMD_KEY_MAP_H

#include <stdbool.h>
#include <stdint.h>

/* encode(x) = (x ^ (x < 0 ? smear : 0) ^ flip) + offset, in the width of a lane. A 128-bit key's
 * high half is mapped so; its low half is only flipped. */
typedef struct {
    uint64_t smear; /* never has the sign bit, or the map could not be undone */
    uint64_t flip;
    uint64_t offset;
    uint64_t flip_low;
} key_map;

#define NO_MAP ((key_map){0, 0, 0, 0})

static inline bool map_is_identity(const key_map *map) {
    return (map->smear | map->flip | map->offset | map->flip_low) == 0;
}

/* The same for the key at the top of a lane that is `up` bits wider. */
static inline key_map map_at_top(key_map map, unsigned up) {
    return (key_map){map.smear << up, map.flip << up, map.offset << up, 0};
}

/* For one lane of `bits` bits. Higher bits of the result mean nothing. */
static inline uint64_t map_encode(const key_map *map, uint64_t x, unsigned bits) {
    return (x ^ ((0 - (x >> (bits - 1) & 1)) & map->smear) ^ map->flip) + map->offset;
}

static inline uint64_t map_decode(const key_map *map, uint64_t x, unsigned bits) {
    x = (x - map->offset) ^ map->flip;
    return x ^ ((0 - (x >> (bits - 1) & 1)) & map->smear);
}

#endif
