/* Merging sorted strays back among the keys that were kept, in place. */
#ifndef VQSORT_SEQ_ELEMENTS_MERGING_H
#define VQSORT_SEQ_ELEMENTS_MERGING_H

#include "seq/kernels.h"

/* `kept` keys at `source` go to `target`, with the strays up to the next stripe's first. */
typedef struct {
    size_t source, kept, target, first_stray;
} stray_stripe;

/* Neighbouring stripes that one thread merges. One more follows them in the array. */
typedef struct {
    const stray_stripe *stripes;
    size_t count;
    layout strays;
    layout saved; /* room for its overhang: the kept keys that lie in other groups' targets */
} stray_group;

/* At most. */
size_t vqsort_overhang_of(const stray_group *group);

/* All groups save before any merges. Returns how many keys it saved. */
size_t vqsort_save_overhang(const job *work, const stray_group *group);
void vqsort_merge_strays(const job *work, const stray_group *group);

#endif
