/* Input that is sorted or reversed but for a few strays: they are taken out, sorted, and merged
 * back (merging.h). These are one thread's parts of that. */
#ifndef VQSORT_SEQ_ELEMENTS_PRESORTED_H
#define VQSORT_SEQ_ELEMENTS_PRESORTED_H

#include "seq/kernels.h"

enum {
    /* Checked and moved while it is in L1. */
    STRAY_PIECE_BYTES = 8192,
    /* More strays in a row than this are taken for the sorted sequence. */
    LOOK_BACK = 16,
    FENCE_SAMPLE = 9,
};

typedef struct {
    _Alignas(MAX_KEY_BYTES) char bytes[MAX_KEY_BYTES];
} stored_key;

/* Whether positions [begin, end), cut to the array, are in order. */
bool vqsort_is_sorted(const job *work, size_t begin, size_t end);

/* Exchanges positions [begin, end) of the front half with their mirror images. Returns whether
 * both pieces are then sorted. */
bool vqsort_mirror_stripe(const job *work, size_t begin, size_t end);

/* A key that belongs near `position` even if there are strays: the median of its neighbours. */
stored_key vqsort_fence_near(const job *work, size_t position);

/* Makes at least one fence ascend, by replacing as few as it can. `links` has room for twice their
 * count. Returns the work that took. */
size_t vqsort_align_fences(const job *work, stored_key *fences, size_t count, uint16_t *links);

typedef struct {
    size_t begin, end;
    size_t write, read; /* the gap between them is as long as the stripe's strays so far */
    const stored_key *low, *high; /* keys outside these fences are strays; NULL for no fence */
    layout strays;
    size_t capacity, count; /* the capacity is at least LOOK_BACK */
} stray_search;

/* Moves the strays out, and the other keys, which are sorted, to the stripe's front. Returns false
 * when `strays` is full, and goes on from there if it is called again. */
bool vqsort_extract_strays(const job *work, stray_search *search);

#endif
