/* The distinct keys of an array that has few, such as a column of categories, under a perfect hash.
 * It lets counting sort take keys that lie far apart. */
#ifndef VQSORT_SEQ_DICTIONARY_H
#define VQSORT_SEQ_DICTIONARY_H

#include "seq/layout.h"
#include "simd/compiler.h"

enum {
    /* The slots are this many squared, so that every other multiplier gives no collision. */
    MAX_ENTRIES = 64,
    SLOT_BITS = 12,
};

typedef struct {
    size_t count;
    uint64_t multiplier;
    uint64_t entries[MAX_ENTRIES]; /* the keys' bits, in sort order */
    uint8_t slots[1 << SLOT_BITS];
} dictionary;

/* Dietzfelbinger's multiply-shift hash. The slot names the only entry that can hold these bits. */
VQ_INLINE size_t slot_of(uint64_t multiplier, uint64_t bits) {
    return (size_t)(bits * multiplier >> (64 - SLOT_BITS));
}

/* From a sample of 32- or 64-bit keys, so a rare one may be missing. Returns false if they are too
 * many. */
bool vqsort_build_dictionary(dictionary *d, const layout *array, size_t n);

#endif
