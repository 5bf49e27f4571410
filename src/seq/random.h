/* Random sample positions. */
#ifndef VQSORT_SEQ_RANDOM_H
#define VQSORT_SEQ_RANDOM_H

#include <stddef.h>
#include <stdint.h>

/* Steele, Lea and Flood's SplitMix64: any seed is a good one, and needs no warm-up. */
static inline uint64_t random_next(uint64_t *state) {
    uint64_t x = *state += 0x9E3779B97F4A7C15U;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9U;
    x = (x ^ x >> 27) * 0x94D049BB133111EBU;
    return x ^ x >> 31;
}

/* In [0, n), with a negligible bias. */
static inline size_t random_below(uint64_t *state, size_t n) {
    const uint64_t bits = random_next(state);
    return (size_t)((uint64_t)n >> 32 ? bits % n : (bits >> 32) * n >> 32);
}

/* A seed that cannot be predicted from outside the process. Makes no system call. */
uint64_t vqsort_secret_seed(const void *keys);

static inline uint64_t seed_or_secret(uint64_t seed, const void *keys) {
    return seed ? seed : vqsort_secret_seed(keys);
}

#endif
