/* What the kernels see: `key`, and `vec`, a vector of reg_lanes() keys, over the back end that the
 * build names in VQ_BACKEND. The vec_ functions do for keys what their reg_ namesakes in contract.h
 * do for lanes. The raw_ functions take lanes in the order that they have in memory, which is
 * enough for copying and mapping. */
#ifndef VQSORT_SIMD_VECTOR_H
#define VQSORT_SIMD_VECTOR_H

#include VQ_BACKEND

#include "simd/key_map.h"

/* For loops whose length depends on reg_lanes(). */
#if REG_SCALABLE
#define VQ_UNROLL_LANES
#else
#define VQ_UNROLL_LANES VQ_UNROLL
#endif

/* The steps of map_encode and map_decode, with the map's fields in vectors. */
VQ_INLINE reg reg_encode(reg v, reg smear, reg flip, reg offset) {
    return reg_add(reg_xor(reg_xor(v, reg_and(reg_sign(v), smear)), flip), offset);
}

VQ_INLINE reg reg_decode(reg v, reg smear, reg flip, reg minus_offset) {
    v = reg_xor(reg_add(v, minus_offset), flip);
    return reg_xor(v, reg_and(reg_sign(v), smear));
}

#if VQ_KEY_BITS == 128
#include "simd/vector_pair.h"
#else
#include "simd/vector_single.h"
#endif

VQ_INLINE bool vec_any_less(vec a, vec b) {
    return mask_any(vec_less(a, b));
}

VQ_INLINE vec vec_load(const key *from) {
    return vec_unpack(raw_load(from));
}

VQ_INLINE void vec_store(key *to, vec v) {
    raw_store(to, vec_pack(v));
}

VQ_INLINE vec vec_load_first(const key *from, size_t count) {
    return vec_unpack(raw_load_first(from, count));
}

VQ_INLINE void vec_store_first(key *to, size_t count, vec v) {
    raw_store_first(to, count, vec_pack(v));
}

#endif
