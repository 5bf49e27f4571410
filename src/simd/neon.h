/* The NEON back end, for little-endian AArch64. */
#ifndef VQSORT_SIMD_NEON_H
#define VQSORT_SIMD_NEON_H

#include <arm_neon.h>

#define REG_BYTES 16
/* Half of the 32 registers, which leaves room for masks and for shuffles' results. */
#define NETWORK_ROWS (VQ_KEY_BITS == 128 ? 8 : 16)

#include "simd/lane_masks.h"
#include "simd/tables.h"

#if LANE_BITS == 16
typedef int16x8_t native;
#define FOR_LANES(name) name##_s16
#elif LANE_BITS == 32
typedef int32x4_t native;
#define FOR_LANES(name) name##_s32
#else
typedef int64x2_t native;
#define FOR_LANES(name) name##_s64
#endif

/* There is no instruction for a mask's bits. One sum across lanes gives them in its low byte, and
 * their count above. */
VQ_INLINE size_t mask_summary(reg_mask mask) {
    const reg weights = (reg_set(1) << reg_indices()) + 256;
    return (ulane)FOR_LANES(vaddvq)((native)(mask & weights));
}

VQ_INLINE size_t mask_count(reg_mask mask) {
    return mask_summary(mask) >> 8;
}

VQ_INLINE bool mask_any(reg_mask mask) {
    return vmaxvq_u32((uint32x4_t)mask) != 0;
}

VQ_INLINE void reg_sort2(reg *a, reg *b) {
    const native x = (native)*a, y = (native)*b;
#if LANE_BITS == 64
    const uint64x2_t swap = vcltq_s64(y, x);
    *a = (reg)vbslq_s64(swap, y, x);
    *b = (reg)vbslq_s64(swap, x, y);
#else
    *a = (reg)FOR_LANES(vminq)(x, y);
    *b = (reg)FOR_LANES(vmaxq)(x, y);
#endif
}

VQ_INLINE reg reg_reverse(reg v, size_t group) {
    if (LANE_BITS == 16)
        v = (reg)(group == 2 ? vrev32q_s16((int16x8_t)v) : vrev64q_s16((int16x8_t)v));
    if (LANE_BITS == 32)
        v = (reg)vrev64q_s32((int32x4_t)v);
    return group == REG_MAX_LANES ? (reg)vextq_s64((int64x2_t)v, (int64x2_t)v, 1) : v;
}

VQ_INLINE void reg_zip(reg *a, reg *b, size_t group) {
    const native x = (native)*a, y = (native)*b;
    *a = (reg)(group == 2 ? FOR_LANES(vtrn1q)(x, y) : FOR_LANES(vzip1q)(x, y));
    *b = (reg)(group == 2 ? FOR_LANES(vtrn2q)(x, y) : FOR_LANES(vzip2q)(x, y));
    if (group != 2 && group != REG_MAX_LANES) {
        const int64x2_t low = (int64x2_t)*a, high = (int64x2_t)*b;
        *a = (reg)vzip1q_s64(low, high);
        *b = (reg)vzip2q_s64(low, high);
    }
}

VQ_INLINE reg reg_arrange(reg v, reg_mask mask) {
    const uint8_t *order = arrange_bytes(LANE_BITS, mask_summary(mask) & 0xFF);
    return (reg)vqtbl1q_u8((uint8x16_t)v, vld1q_u8(order));
}

#if VQ_KEY_BITS == 128
VQ_INLINE void reg_unzip(reg *a, reg *b) {
    reg_zip(a, b, 2);
}
#else
#include "simd/arranged_store.h"
#endif

#endif
