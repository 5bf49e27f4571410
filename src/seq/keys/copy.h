/* Copying and mapping runs of keys. Nothing outside the run is read or written. */
#ifndef VQSORT_SEQ_KEYS_COPY_H
#define VQSORT_SEQ_KEYS_COPY_H

#include "simd/vector.h"

/* COMPARE_ENCODED leaves the keys as they are, but a partition goes by their encodings. */
typedef enum { COPY, ENCODE, DECODE, COMPARE_ENCODED } transform;

VQ_INLINE vec transformed(vec v, transform how, key_map map) {
    if (how == COPY || how == COMPARE_ENCODED)
        return v;
    return how == ENCODE ? raw_encode(v, map) : raw_decode(v, map);
}

/* `to` is `from`, or does not overlap it. */
VQ_INLINE void transform_keys(key *to, const key *from, size_t n, transform how, key_map map) {
    const size_t lanes = reg_lanes();
    if (n < lanes) {
        raw_store_first(to, n, transformed(raw_load_first(from, n), how, map));
        return;
    }
    /* The vectors at the ends overlap the aligned ones between them, so they are read first. */
    const vec first = transformed(raw_load(from), how, map);
    const vec last = transformed(raw_load(from + n - lanes), how, map);
    for (size_t i = lanes - ((uintptr_t)to / sizeof(key) & (lanes - 1)); i + lanes < n; i += lanes)
        raw_store(to + i, transformed(raw_load(from + i), how, map));
    raw_store(to, first);
    raw_store(to + n - lanes, last);
}

VQ_INLINE void copy_keys(key *to, const key *from, size_t n) {
    transform_keys(to, from, n, COPY, NO_MAP);
}

static void encode_keys(key *to, const key *from, size_t n, const key_map *map) {
    if (!map_is_identity(map))
        transform_keys(to, from, n, ENCODE, *map);
    else if (to != from)
        copy_keys(to, from, n);
}

static void decode_keys(key *to, const key *from, size_t n, const key_map *map) {
    if (!map_is_identity(map))
        transform_keys(to, from, n, DECODE, *map);
    else if (to != from)
        copy_keys(to, from, n);
}

static void fill_keys(key *to, size_t n, key value) {
    const size_t lanes = reg_lanes();
    const vec raw = vec_pack(vec_set(value));
    if (n < lanes) {
        raw_store_first(to, n, raw);
        return;
    }
    raw_store(to, raw);
    for (size_t i = lanes - ((uintptr_t)to / sizeof(key) & (lanes - 1)); i + lanes < n; i += lanes)
        raw_store(to + i, raw);
    raw_store(to + n - lanes, raw);
}

#endif
