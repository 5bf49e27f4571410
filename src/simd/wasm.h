/* The WebAssembly SIMD128 back end. */
#ifndef VQSORT_SIMD_WASM_H
#define VQSORT_SIMD_WASM_H

#include <wasm_simd128.h>

#define REG_BYTES 16
/* The engine may have only x86's 16 registers. */
#define NETWORK_ROWS (VQ_KEY_BITS == 128 ? 8 : 16)

#include "simd/lane_masks.h"
#include "simd/tables.h"

#if LANE_BITS == 16
#define FOR_LANES(name) wasm_i16x8_##name
#elif LANE_BITS == 32
#define FOR_LANES(name) wasm_i32x4_##name
#else
#define FOR_LANES(name) wasm_i64x2_##name
#endif

VQ_INLINE bool mask_any(reg_mask mask) {
    return wasm_v128_any_true((v128_t)mask);
}

VQ_INLINE size_t mask_count(reg_mask mask) {
    return (size_t)__builtin_popcount(FOR_LANES(bitmask)((v128_t)mask));
}

VQ_INLINE void reg_sort2(reg *a, reg *b) {
#if LANE_BITS == 64
    reg_swap_if(reg_less(*b, *a), a, b);
#else
    const v128_t x = (v128_t)*a, y = (v128_t)*b;
    *a = (reg)FOR_LANES(min)(x, y);
    *b = (reg)FOR_LANES(max)(x, y);
#endif
}

/* Indices from reg_lanes() on pick from b. They are constants, so this becomes one i8x16.shuffle,
 * whose intrinsic accepts only literals. */
VQ_INLINE reg reg_pick(reg a, reg b, reg from) {
    reg picked = a;
    VQ_UNROLL
    for (int i = 0; i < REG_MAX_LANES; i++)
        picked[i] = (from[i] < REG_MAX_LANES ? a : b)[from[i] % REG_MAX_LANES];
    return picked;
}

VQ_INLINE reg reg_reverse(reg v, size_t group) {
    return reg_pick(v, v, reg_indices() ^ (lane)(group - 1));
}

VQ_INLINE void reg_zip(reg *a, reg *b, size_t group) {
    const reg x = *a, y = *b, from = zip_indices(group);
    *a = reg_pick(x, y, from);
    *b = reg_pick(x, y, from + (lane)(group / 2));
}

VQ_INLINE reg reg_arrange(reg v, reg_mask mask) {
    const uint8_t *order = arrange_bytes(LANE_BITS, FOR_LANES(bitmask)((v128_t)mask));
    return (reg)wasm_i8x16_swizzle((v128_t)v, wasm_v128_load(order));
}

#if VQ_KEY_BITS == 128
VQ_INLINE void reg_unzip(reg *a, reg *b) {
    reg_zip(a, b, 2);
}
#else
#include "simd/arranged_store.h"
#endif

#endif
