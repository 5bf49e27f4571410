/* Shuffles that move the lanes of a bit mask to the front and keep the order of both kinds.
 * Filled before any kernel runs, and perhaps again with the same bytes while one does. */
#ifndef VQSORT_SIMD_TABLES_H
#define VQSORT_SIMD_TABLES_H

#include <stdint.h>

#include "simd/hidden.h"

typedef struct {
    /* Byte indices for a 16-byte vector, by lane width. */
    _Alignas(64) uint8_t bytes16[256][16];
    uint8_t bytes32[16][16];
    uint8_t bytes64[4][16];
    uint8_t lanes8[256][8]; /* indices of eight lanes */
    uint8_t halves4[16][8]; /* indices of the halves of four lanes */
} arrange_tables;

extern VQ_HIDDEN arrange_tables vqsort_arrange;

void vqsort_fill_arrange_tables(void);

static inline const uint8_t *arrange_bytes(int lane_bits, unsigned mask) {
    if (lane_bits == 16)
        return vqsort_arrange.bytes16[mask];
    return lane_bits == 32 ? vqsort_arrange.bytes32[mask] : vqsort_arrange.bytes64[mask];
}

#endif
