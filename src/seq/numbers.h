/* Small arithmetic shared by every layer. */
#ifndef VQSORT_SEQ_NUMBERS_H
#define VQSORT_SEQ_NUMBERS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t begin, end;
} interval;

static inline size_t min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t max_size(size_t a, size_t b) {
    return a < b ? b : a;
}

static inline size_t clamp_size(size_t x, size_t low, size_t high) {
    return min_size(max_size(x, low), high);
}

static inline size_t divide_up(size_t a, size_t b) {
    return a / b + (a % b != 0);
}

/* Bits needed to write x; 0 for 0. */
static inline unsigned bit_width(uint64_t x) {
    return x ? 64 - (unsigned)__builtin_clzll(x) : 0;
}

/* Where part `index` of `parts` nearly equal parts of `total` starts. */
static inline size_t share_start(size_t total, size_t index, size_t parts) {
    return total / parts * index + (size_t)((uint64_t)(total % parts) * index / parts);
}

#endif
