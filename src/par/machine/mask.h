/* Sets of CPUs or nodes. */
#ifndef VQSORT_PAR_MASK_H
#define VQSORT_PAR_MASK_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

enum {
    /* A machine with more sorts without placement. */
    MAX_CPUS = 4096,
    MASK_WORD_BITS = sizeof(unsigned long) * CHAR_BIT,
    MASK_WORDS = MAX_CPUS / MASK_WORD_BITS,
};

/* By their OS index, in the kernel's layout. */
typedef struct {
    unsigned long words[MASK_WORDS];
} bit_mask;

static inline bool mask_has(const bit_mask *mask, size_t bit) {
    return mask->words[bit / MASK_WORD_BITS] >> bit % MASK_WORD_BITS & 1;
}

static inline void mask_add(bit_mask *mask, size_t bit) {
    mask->words[bit / MASK_WORD_BITS] |= 1UL << bit % MASK_WORD_BITS;
}

static inline void mask_add_listed(bit_mask *mask, const int *bits, int count) {
    for (int i = 0; i < count; i++) {
        if ((unsigned)bits[i] < MAX_CPUS)
            mask_add(mask, (size_t)bits[i]);
    }
}

/* The first member that is at least `bit`, or MAX_CPUS. */
static inline size_t mask_next(const bit_mask *mask, size_t bit) {
    for (; bit < MAX_CPUS; bit += MASK_WORD_BITS - bit % MASK_WORD_BITS) {
        const unsigned long rest = mask->words[bit / MASK_WORD_BITS] >> bit % MASK_WORD_BITS;
        if (rest)
            return bit + (size_t)__builtin_ctzl(rest);
    }
    return MAX_CPUS;
}

static inline size_t mask_count(const bit_mask *mask) {
    size_t count = 0;
    for (size_t w = 0; w < MASK_WORDS; w++)
        count += mask->words[w] ? (size_t)__builtin_popcountl(mask->words[w]) : 0;
    return count;
}

static inline bool masks_equal(const bit_mask *a, const bit_mask *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

#endif
