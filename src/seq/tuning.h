/* Sizes that shape the samplesort. */
#ifndef VQSORT_SEQ_TUNING_H
#define VQSORT_SEQ_TUNING_H

#include <stddef.h>
#include <stdint.h>

#include "simd/hidden.h"

enum {
    /* The paper's hand-over from samplesort to Quicksort. */
    DEFAULT_BASE_CASE = 8192,
    /* Up to here a range is sorted whole, without a sample, whichever ranks are wanted. */
    MAX_UNSAMPLED = 256,
    /* Long enough to stream from memory; short enough that the buffers of all buckets fit in L2. */
    MAX_BLOCK_BYTES = 1024,
    /* One hot line for each bucket stays in L1. */
    USUAL_BUCKETS = 256,
    /* Large teams take more, so that each thread still gets several buckets to balance with. */
    MAX_TEAM_BUCKETS = 1024,
    /* With shorter blocks. */
    MAX_BUCKETS = 4096,
    /* The partition tree has two buffers of four blocks for each bucket. */
    MAX_TREE_BUCKETS = 128,
    /* Block buffers, also lent out as scratch. With the rest of a thread's state: under 2 MiB. */
    BUFFER_BYTES = 1344 * 1024,
    /* Deeper than any honest input goes; past it Quicksort takes over, which keeps O(n log n). */
    MAX_LEVELS = 12,
};

/* Constant in the library. Tests lower these to reach every phase with few keys. */
typedef struct {
    size_t block_bytes;      /* a power of two from 16 to MAX_BLOCK_BYTES */
    size_t cache_bytes;      /* replaces the L2 size, unless 0 */
    size_t min_stripe_bytes; /* for each thread of a team */
    size_t large_team;       /* threads, from which memory traffic counts most */
    size_t min_presorted;    /* keys, to look for presorted input */
    size_t min_counting;     /* keys wider than 8 bits, for counting sort */
    int levels_per_bit;      /* Quicksort gives up after this times log2 n, plus 4, levels */
    uint32_t routes_off;     /* a bit for each that the benchmark has switched off */
} tuning;

extern VQ_HIDDEN tuning vqsort_tuning;

#endif
