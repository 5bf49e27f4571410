/* Small arithmetic shared by every layer. */
#ifndef VQSORT_SEQ_NUMBERS_H
#define VQSORT_SEQ_NUMBERS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t begin, end;
} interval;

static inline size_t size_of(interval range) {
    return range.end - range.begin;
}

static inline size_t min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t max_size(size_t a, size_t b) {
    return a < b ? b : a;
}

static inline int64_t min_signed(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t max_signed(int64_t a, int64_t b) {
    return a < b ? b : a;
}

static inline size_t clamp_size(size_t x, size_t low, size_t high) {
    return min_size(max_size(x, low), high);
}

static inline size_t divide_up(size_t a, size_t b) {
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): it cannot know that a team has a thread
    return a / b + (a % b != 0);
}

/* Bits needed to write x; 0 for 0. */
static inline unsigned bit_width(uint64_t x) {
    return x ? 64 - (unsigned)__builtin_clzll(x) : 0;
}

/* Where part `index` of `parts` nearly equal parts of `total` starts. */
static inline size_t share_start(size_t total, size_t index, size_t parts) {
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): nor that a pass has a piece
    return total / parts * index + (size_t)((uint64_t)(total % parts) * index / parts);
}

/* Part `index` of `parts` nearly equal parts of a range. */
static inline interval share_of(interval range, size_t index, size_t parts) {
    const size_t n = range.end - range.begin;
    return (interval){range.begin + share_start(n, index, parts),
                      range.begin + share_start(n, index + 1, parts)};
}

/* The last of `count` ascending starts that is at most x. The first is. */
static inline size_t last_at_most(const size_t *starts, size_t count, size_t x) {
    size_t low = 0;
    for (; count > 1; count -= count / 2)
        low += starts[low + count / 2] <= x ? count / 2 : 0;
    return low;
}

#endif
