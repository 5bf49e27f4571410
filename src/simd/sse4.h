/* The SSE4.2 back end, with POPCNT. */
#ifndef VQSORT_SIMD_SSE4_H
#define VQSORT_SIMD_SSE4_H

#include <nmmintrin.h>

#define REG_BYTES 16
/* With 16 registers, more rows would spill more than they save. */
#define NETWORK_ROWS (VQ_KEY_BITS == 128 ? 8 : 16)

#include "simd/lane_masks.h"
#include "simd/tables.h"

VQ_INLINE unsigned mask_bits(reg_mask mask) {
    const __m128i m = (__m128i)mask;
    if (LANE_BITS == 16)
        return (unsigned)_mm_movemask_epi8(_mm_packs_epi16(m, _mm_setzero_si128()));
    return (unsigned)(LANE_BITS == 32 ? _mm_movemask_ps((__m128)m) : _mm_movemask_pd((__m128d)m));
}

VQ_INLINE bool mask_any(reg_mask mask) {
    return _mm_movemask_epi8((__m128i)mask) != 0;
}

VQ_INLINE size_t mask_count(reg_mask mask) {
    return (size_t)__builtin_popcountll(mask_bits(mask));
}

VQ_INLINE void reg_sort2(reg *a, reg *b) {
    if (LANE_BITS == 64) {
        reg_swap_if(reg_less(*b, *a), a, b);
        return;
    }
    const __m128i x = (__m128i)*a, y = (__m128i)*b;
    *a = (reg)(LANE_BITS == 16 ? _mm_min_epi16(x, y) : _mm_min_epi32(x, y));
    *b = (reg)(LANE_BITS == 16 ? _mm_max_epi16(x, y) : _mm_max_epi32(x, y));
}

VQ_INLINE reg reg_reverse(reg v, size_t group) {
    const __m128i bytes = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const __m128i flip = _mm_set1_epi8((char)((group - 1) * sizeof(lane)));
    return (reg)_mm_shuffle_epi8((__m128i)v, bytes ^ flip);
}

VQ_INLINE void reg_zip(reg *a, reg *b, size_t group) {
    const __m128i x = (__m128i)*a, y = (__m128i)*b;
    if (LANE_BITS == 64) {
        *a = (reg)_mm_unpacklo_epi64(x, y);
        *b = (reg)_mm_unpackhi_epi64(x, y);
    } else if (LANE_BITS == 32 && group == 2) {
        *a = (reg)_mm_blend_epi16(x, _mm_slli_epi64(y, 32), 0xCC);
        *b = (reg)_mm_blend_epi16(_mm_srli_epi64(x, 32), y, 0xCC);
    } else if (group == 2) {
        *a = (reg)_mm_blend_epi16(x, _mm_slli_epi32(y, 16), 0xAA);
        *b = (reg)_mm_blend_epi16(_mm_srli_epi32(x, 16), y, 0xAA);
    } else {
        const __m128i low = LANE_BITS == 16 ? _mm_unpacklo_epi16(x, y) : _mm_unpacklo_epi32(x, y);
        const __m128i high = LANE_BITS == 16 ? _mm_unpackhi_epi16(x, y) : _mm_unpackhi_epi32(x, y);
        *a = (reg)(group == REG_MAX_LANES ? low : _mm_unpacklo_epi64(low, high));
        *b = (reg)(group == REG_MAX_LANES ? high : _mm_unpackhi_epi64(low, high));
    }
}

VQ_INLINE reg reg_arrange(reg v, reg_mask mask) {
    const __m128i *order = (const __m128i *)arrange_bytes(LANE_BITS, mask_bits(mask));
    return (reg)_mm_shuffle_epi8((__m128i)v, _mm_load_si128(order));
}

#if VQ_KEY_BITS == 128
VQ_INLINE void reg_unzip(reg *a, reg *b) {
    reg_zip(a, b, 2);
}
#else
#include "simd/arranged_store.h"
#endif

#endif
