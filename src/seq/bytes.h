/* Reading and moving elements whose size is known only at run time. */
#ifndef VQSORT_SEQ_BYTES_H
#define VQSORT_SEQ_BYTES_H

#include <string.h>

#include "simd/compiler.h"
#include "simd/key_map.h"

VQ_INLINE void swap_piece(char *a, char *b, size_t size) {
    char x[16], y[16];
    memcpy(x, a, size);
    memcpy(y, b, size);
    memcpy(a, y, size);
    memcpy(b, x, size);
}

VQ_INLINE void swap_bytes(char *a, char *b, size_t size) {
    for (; size >= 16; size -= 16, a += 16, b += 16)
        swap_piece(a, b, 16);
    if (size == 0)
        return;
    VQ_UNROLL
    for (size_t piece = 8; piece > 0; piece /= 2) {
        if (size & piece) {
            swap_piece(a, b, piece);
            a += piece, b += piece;
        }
    }
}

VQ_INLINE void copy_element(char *to, const char *from, size_t size) {
    if (size == 16)
        memcpy(to, from, 16);
    else if (size == 8)
        memcpy(to, from, 8);
    else if (size == 4)
        memcpy(to, from, 4);
    else
        memcpy(to, from, size);
}

/* An unsigned integer of up to 8 bytes. */
VQ_INLINE uint64_t read_bits(const char *from, size_t size) {
    uint64_t bits = 0;
    memcpy((char *)&bits + (VQ_BIG_ENDIAN ? sizeof bits - size : 0), from, size);
    return bits;
}

/* How many keys of this size come before it in the map's order. */
VQ_INLINE uint64_t read_ordinal(const key_map *map, const char *from, size_t size) {
    const uint64_t sign = (uint64_t)1 << (8 * size - 1);
    return (map_encode(map, read_bits(from, size), 8 * (unsigned)size) ^ sign) &
           (sign | (sign - 1));
}

#endif
