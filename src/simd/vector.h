/* What the kernels see: `key`, and `vec`, a vector of reg_lanes() keys, over the back end that the
 * build names in VQ_BACKEND. The vec_ functions do for keys what their reg_ namesakes in contract.h
 * do for lanes. */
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

VQ_INLINE reg reg_encode(reg v, key_map map) {
    const reg smeared = reg_xor(v, reg_and(reg_sign(v), reg_set((lane)map.smear)));
    return reg_add(reg_xor(smeared, reg_set((lane)map.flip)), reg_set((lane)map.offset));
}

VQ_INLINE reg reg_decode(reg v, key_map map) {
    v = reg_xor(reg_add(v, reg_set((lane)(0 - map.offset))), reg_set((lane)map.flip));
    return reg_xor(v, reg_and(reg_sign(v), reg_set((lane)map.smear)));
}

#if VQ_KEY_BITS == 128
#include "simd/vector_pair.h"
#else
#include "simd/vector_single.h"
#endif

#endif
