/* The part of the contract that the compiler's vector operators cover, for back ends whose
 * vectors have REG_BYTES bytes. Defines `reg`, and comes before the contract. */
#ifndef VQSORT_SIMD_OPERATORS_H
#define VQSORT_SIMD_OPERATORS_H

#include <string.h>

#include "simd/lane.h"

#define REG_MAX_LANES (REG_BYTES * 8 / LANE_BITS)
#define REG_SCALABLE 0

typedef lane reg __attribute__((vector_size(REG_BYTES)));
typedef ulane ureg __attribute__((vector_size(REG_BYTES)));
typedef lane unaligned_reg __attribute__((vector_size(REG_BYTES), aligned(1), may_alias));

#include "simd/sized_pair.h"

VQ_INLINE size_t reg_lanes(void) {
    return REG_MAX_LANES;
}

VQ_INLINE reg reg_set(lane value) {
    return (reg){0} + value;
}

VQ_INLINE reg reg_load(const lane *from) {
    return *(const unaligned_reg *)from;
}

VQ_INLINE void reg_store(lane *to, reg v) {
    *(unaligned_reg *)to = v;
}

VQ_INLINE reg reg_xor(reg a, reg b) {
    return a ^ b;
}

VQ_INLINE reg reg_and(reg a, reg b) {
    return a & b;
}

VQ_INLINE reg reg_add(reg a, reg b) {
    return (reg)((ureg)a + (ureg)b);
}

VQ_INLINE reg reg_sign(reg v) {
    return v >> (LANE_BITS - 1);
}

VQ_INLINE reg reg_shift_left(reg v, unsigned bits) {
    return (reg)((ureg)v << (ulane)bits);
}

VQ_INLINE reg reg_shift_right(reg v, unsigned bits) {
    return (reg)((ureg)v >> (ulane)bits);
}

/* 0, 1, 2, ...: a constant, from which shuffle indices are folded at compile time. */
VQ_INLINE reg reg_indices(void) {
    static const lane indices[32] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                     11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                     22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    return reg_load(indices);
}

/* The lanes that reg_zip puts in *a, with those of *b numbered from reg_lanes() on. */
VQ_INLINE reg zip_indices(size_t group) {
    const reg i = reg_indices(), within = i & (lane)(group - 1);
    return i - within + (within >> 1) + (i & 1) * REG_MAX_LANES;
}

#endif
