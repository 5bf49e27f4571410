/* What the generators and the checks share. */
#ifndef BENCH_KEYS_H
#define BENCH_KEYS_H

#include "cli/types.h"

__extension__ typedef unsigned __int128 uint128;

/* Beyond any machine's memory, and small enough that no byte count overflows. */
#define MAX_KEYS ((size_t)1000000 * 1000000000)

/* Whether n keys are generated and checked by a team, rather than by the calling thread. */
bool harness_is_parallel(size_t n);
/* Tells it whether the next keys will be sorted by one thread. At first it assumes a team. */
void expect_one_thread(bool one);

/* Threads share longer arrays in chunks of this many keys. */
#define HARNESS_CHUNK ((size_t)65536)

static inline size_t chunk_length(size_t first, size_t n) {
    return n - first < HARNESS_CHUNK ? n - first : HARNESS_CHUNK;
}

/* The finalizer of SplitMix64 (Steele, Lea and Flood): a bijection that keeps 0. */
static inline uint64_t mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

/* Number `index` of the random stream `seed`. */
static inline uint64_t random_at(uint64_t seed, uint64_t index) {
    return mix(seed + (index + 1) * 0x9E3779B97F4A7C15U);
}

#endif
