/* The look at the input: see seq/plan/summary.h. */
#ifndef VQSORT_SEQ_PLAN_PROBE_H
#define VQSORT_SEQ_PLAN_PROBE_H

#include "seq/keys/quicksort.h"

enum {
    /* A place costs about as much as sorting five keys. */
    KEYS_PER_PLACE = 384,
    MIN_PLACES = 48,
    MAX_PLACES = sizeof(key) < 8 ? 1024 : 8192 / sizeof(key),
};

/* Chao's estimator, in its bias-corrected form, from the keys seen once and twice. */
static void count_values(const key *sorted, survey *out) {
    size_t once = 0, twice = 0;
    const size_t n = out->places;
    out->distinct = 0;
    for (size_t i = 0, length = 1; i < n; i++) {
        const size_t ends = i + 1 == n || !key_equal(sorted[i], sorted[i + 1]);
        out->distinct += ends;
        once += ends & (length == 1);
        twice += ends & (length == 2);
        length = (length & (ends - 1)) + 1;
    }
    out->estimate = out->distinct + (once * once - once) / (2 * twice + 2);
}

/* n > MIN_PLACES. The places are fixed, so that all threads of a team see the same. Input that is
 * made to mislead them wastes a pass or two. */
static void survey_places(const layout *array, size_t n, size_t places, survey *out) {
    const size_t gap = (n - 1) / places;
    _Alignas(64) key sample[MAX_PLACES];
    uint64_t random = 0;
    size_t rises = 0, falls = 0;
    for (size_t i = 0; i < places; i++) {
        const size_t at = i * gap + random_below(&random, gap);
        const key here = key_of(array, at), next = key_of(array, at + 1);
        sample[i] = here;
        rises += (size_t)key_less(here, next) + key_less(sample[i - (i > 0)], here);
        falls += (size_t)key_less(next, here) + key_less(here, sample[i - (i > 0)]);
    }
    sort_keys(sample, places, 1);
    *out = (survey){.places = places,
                    .rises = rises,
                    .falls = falls,
                    .least = key_top(sample[0]),
                    .greatest = key_top(sample[places - 1])};
    count_values(sample, out);
}

static void survey_keys(const layout *array, size_t n, survey *out) {
    const size_t places = min_size(n / KEYS_PER_PLACE, MAX_PLACES);
    survey_places(array, n, MIN_PLACES, out);
    /* Few values sort so fast that a longer look would tell in the time. */
    if (places > MIN_PLACES && !has_few_values(out))
        survey_places(array, n, places, out);
}

#endif
