/* The AVX2 back end. It uses no gather, masked move or PDEP, which are slow on some CPUs. */
#ifndef VQSORT_SIMD_AVX2_H
#define VQSORT_SIMD_AVX2_H

#include <immintrin.h>

#define REG_BYTES 32
/* There are 16 registers. Only for 32-bit keys do more rows, and the partition's longer batches
 * that follow from them, save more than they spill. */
#define NETWORK_ROWS (VQ_KEY_BITS == 128 ? 8 : VQ_KEY_BITS == 32 ? 32 : 16)

#include "simd/lane_masks.h"
#include "simd/tables.h"

VQ_INLINE bool mask_any(reg_mask mask) {
    return _mm256_movemask_epi8((__m256i)mask) != 0;
}

VQ_INLINE void reg_sort2(reg *a, reg *b) {
    if (LANE_BITS == 64) {
        reg_swap_if(reg_less(*b, *a), a, b);
        return;
    }
    const __m256i x = (__m256i)*a, y = (__m256i)*b;
    *a = (reg)(LANE_BITS == 16 ? _mm256_min_epi16(x, y) : _mm256_min_epi32(x, y));
    *b = (reg)(LANE_BITS == 16 ? _mm256_max_epi16(x, y) : _mm256_max_epi32(x, y));
}

VQ_INLINE reg reg_reverse(reg v, size_t group) {
    __m256i x = (__m256i)v;
    if (LANE_BITS == 64 && group == 4)
        return (reg)_mm256_permute4x64_epi64(x, 0x1B);
    if (LANE_BITS == 32 && group == 8)
        return (reg)_mm256_permutevar8x32_epi32(x, (__m256i)(reg_indices() ^ 7));
    if (group == REG_MAX_LANES)
        x = _mm256_permute4x64_epi64(x, 0x4E);
    const __m256i bytes = _mm256_setr_epi64x(0x0706050403020100, 0x0F0E0D0C0B0A0908,
                                             0x0706050403020100, 0x0F0E0D0C0B0A0908);
    const __m256i flip = _mm256_set1_epi8((char)((group - 1) * sizeof(lane) % 16));
    return (reg)_mm256_shuffle_epi8(x, bytes ^ flip);
}

VQ_INLINE void reg_zip(reg *a, reg *b, size_t group) {
    const __m256i x = (__m256i)*a, y = (__m256i)*b;
    if (LANE_BITS == 32 && group == 2) {
        *a = (reg)_mm256_blend_epi32(x, _mm256_slli_epi64(y, 32), 0xAA);
        *b = (reg)_mm256_blend_epi32(_mm256_srli_epi64(x, 32), y, 0xAA);
        return;
    }
    if (LANE_BITS == 16 && group == 2) {
        *a = (reg)_mm256_blend_epi16(x, _mm256_slli_epi32(y, 16), 0xAA);
        *b = (reg)_mm256_blend_epi16(_mm256_srli_epi32(x, 16), y, 0xAA);
        return;
    }
    const __m256i low = LANE_BITS == 16   ? _mm256_unpacklo_epi16(x, y)
                        : LANE_BITS == 32 ? _mm256_unpacklo_epi32(x, y)
                                          : _mm256_unpacklo_epi64(x, y);
    const __m256i high = LANE_BITS == 16   ? _mm256_unpackhi_epi16(x, y)
                         : LANE_BITS == 32 ? _mm256_unpackhi_epi32(x, y)
                                           : _mm256_unpackhi_epi64(x, y);
    if (group * sizeof(lane) == 32) {
        *a = (reg)_mm256_permute2x128_si256(low, high, 0x20);
        *b = (reg)_mm256_permute2x128_si256(low, high, 0x31);
    } else {
        *a = (reg)(group * sizeof(lane) == 16 ? low : _mm256_unpacklo_epi64(low, high));
        *b = (reg)(group * sizeof(lane) == 16 ? high : _mm256_unpackhi_epi64(low, high));
    }
}

#if LANE_BITS == 16

/* Shuffles of 16-bit lanes stay within a half, so the halves are partitioned apart and joined
 * in memory. */
VQ_INLINE size_t reg_partition_store(reg v, reg_mask mask, lane *left, lane *right) {
    const unsigned bits =
        (unsigned)_mm256_movemask_epi8(_mm256_packs_epi16((__m256i)mask, _mm256_setzero_si256()));
    const unsigned low_bits = bits & 0xFF, high_bits = bits >> 16;
    const __m256i order = _mm256_loadu2_m128i((const __m128i *)vqsort_arrange.bytes16[high_bits],
                                              (const __m128i *)vqsort_arrange.bytes16[low_bits]);
    const __m256i arranged = _mm256_shuffle_epi8((__m256i)v, order);
    const __m128i low = _mm256_castsi256_si128(arranged);
    const __m128i high = _mm256_extracti128_si256(arranged, 1);
    const size_t low_count = (size_t)__builtin_popcount(low_bits);
    const size_t high_count = (size_t)__builtin_popcount(high_bits);
    _mm_storeu_si128((__m128i *)left, low);
    _mm_storeu_si128((__m128i *)(left + low_count), high);
    _mm_storeu_si128((__m128i *)(right - 8), high);
    _mm_storeu_si128((__m128i *)(right - 16 + high_count), low);
    return low_count + high_count;
}

#else

VQ_INLINE unsigned mask_bits(reg_mask mask) {
    return (unsigned)(LANE_BITS == 32 ? _mm256_movemask_ps((__m256)mask)
                                      : _mm256_movemask_pd((__m256d)mask));
}

VQ_INLINE size_t mask_count(reg_mask mask) {
    return (size_t)__builtin_popcountll(mask_bits(mask));
}

VQ_INLINE reg reg_arrange(reg v, reg_mask mask) {
    const unsigned bits = mask_bits(mask);
    const uint8_t *order =
        LANE_BITS == 32 ? vqsort_arrange.lanes8[bits] : vqsort_arrange.halves4[bits];
    const __m256i indices = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)order));
    return (reg)_mm256_permutevar8x32_epi32((__m256i)v, indices);
}

#if VQ_KEY_BITS == 128
VQ_INLINE void reg_unzip(reg *a, reg *b) {
    const __m256i low = _mm256_permute2x128_si256((__m256i)*a, (__m256i)*b, 0x20);
    const __m256i high = _mm256_permute2x128_si256((__m256i)*a, (__m256i)*b, 0x31);
    *a = (reg)_mm256_unpacklo_epi64(low, high);
    *b = (reg)_mm256_unpackhi_epi64(low, high);
}
#else
#include "simd/arranged_store.h"
#endif

#endif

#endif
