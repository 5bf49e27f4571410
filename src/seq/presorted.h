/* Input that is sorted or reversed but for a few strays: they are taken out, sorted, and merged
 * back. These are one thread's parts of that. */
#ifndef VQSORT_SEQ_PRESORTED_H
#define VQSORT_SEQ_PRESORTED_H

#include "seq/kernels.h"

/* With more strays than one in so many, they cost more than sorting all would. */
enum { KEYS_PER_STRAY = 24 };

typedef struct {
    _Alignas(MAX_KEY_BYTES) char bytes[MAX_KEY_BYTES];
} stored_key;

typedef struct {
    enum { TREND_NONE, TREND_ASCENDING, TREND_DESCENDING } direction;
    /* Most keys were ties, so the direction may be chance: a dominant key among random ones. */
    bool flat;
} trend;

/* Whether a few elements, the first and the last among them, are in order. n >= 2. */
bool vqsort_seems_sorted(const job *work);

trend vqsort_trend_of(const survey *look, size_t element_size);

/* Whether positions [begin, end), cut to the array, are in order. */
bool vqsort_is_sorted(const job *work, size_t begin, size_t end);

/* Exchanges positions [begin, end) of the front half with their mirror images. Returns whether
 * both pieces are then sorted. */
bool vqsort_mirror_stripe(const job *work, size_t begin, size_t end);

/* A key that belongs near `position` even if there are strays: the median of its neighbours. */
stored_key vqsort_fence_near(const job *work, size_t position);

typedef struct {
    size_t begin, end;
    const stored_key *low, *high; /* keys outside these fences are strays; NULL for no fence */
    layout strays;
    size_t capacity, count;
} stray_search;

/* Moves the strays out, and the other keys, which are sorted, to the stripe's front. Stops and
 * returns false when there are too many. In both cases vqsort_return_strays can put them back. */
bool vqsort_extract_strays(const job *work, stray_search *search, size_t *kept);
void vqsort_return_strays(const job *work, const stray_search *search, size_t kept);

/* One thread's merge: `kept` keys at `source` and `count` sorted strays go to `target`. */
typedef struct {
    size_t source, kept, target;
    layout strays;
    size_t count;
    layout saved; /* room for the keys at `source` that lie in another thread's target */
} stray_merge;

/* All threads save before any merges. */
void vqsort_save_overhang(const job *work, const stray_merge *merge);
void vqsort_merge_strays(const job *work, const stray_merge *merge);

#endif
