/* The state of one Quicksort. */
#ifndef VQSORT_SEQ_SORTER_H
#define VQSORT_SEQ_SORTER_H

#include "seq/kernels.h"
#include "seq/numbers.h"
#include "seq/random.h"
#include "seq/tuning.h"

struct sorter {
    void *keys;          /* positions count from here */
    const layout *array; /* of the same elements; may be NULL for encoded keys */
    size_t want_begin, want_end;
    uint64_t random;
    size_t cached; /* elements that fit in cache */
    uint64_t work, work_past_cache;
    size_t heapsorts;
    scratch room;     /* may be empty */
    int tags_paused;  /* see kernel/tags.h */
    size_t base_case; /* larger ranges are split by samplesort levels */
    int level;        /* of those, so far */
    int deepest_level;
    size_t largest_base_case;
};

static inline sorter sorter_for(void *keys, size_t n, const layout *array, uint64_t seed) {
    return (sorter){.keys = keys,
                    .array = array,
                    .want_end = n,
                    .random = seed,
                    .cached = n,
                    .base_case = SIZE_MAX};
}

static inline bool sorter_wants_all(const sorter *s, size_t first, size_t n) {
    return s->want_begin <= first && first + n <= s->want_end;
}

static inline bool sorter_wants(const sorter *s, size_t first, size_t n) {
    return first < s->want_end && s->want_begin < first + n;
}

static inline void sorter_count_pass(sorter *s, size_t n) {
    s->work += n;
    s->work_past_cache += n > s->cached ? n : 0;
}

static inline void note_base_case(sorter *s, size_t n, int level) {
    s->largest_base_case = max_size(s->largest_base_case, n);
    if (level > s->deepest_level)
        s->deepest_level = level;
}

/* Takes over the account of a sorter that did part of this one's work. */
static inline void sorter_absorb(sorter *s, const sorter *part) {
    s->work += part->work;
    s->work_past_cache += part->work_past_cache;
    s->heapsorts += part->heapsorts;
    s->random = part->random;
    note_base_case(s, part->largest_base_case, part->deepest_level);
}

/* For a bucket of a job; `part` starts with it. */
static inline sorter sorter_begin(worker *self, const job *work, task bucket, const layout *part) {
    sorter s = sorter_for(part->base, bucket.n, part, random_next(&self->random));
    s.want_begin = max_size(work->want_begin, bucket.first) - bucket.first;
    s.want_end = work->want_end - bucket.first;
    s.cached = self->cache_bytes / part->width;
    s.tags_paused = self->tags_paused;
    s.base_case = self->options->base_case;
    return s;
}

static inline void sorter_end(worker *self, const job *work, const sorter *s, task bucket) {
    tally *t = &self->tally;
    self->tags_paused = s->tags_paused;
    t->work += s->work;
    t->heapsorts += s->heapsorts;
    /* The parts that fit in cache are still loaded and written back once. */
    const interval wanted = wanted_in(work, bucket);
    const size_t loaded = min_size(bucket.n, wanted.end - wanted.begin + s->cached);
    count_bytes(self, loaded * READ_AND_WRITE, work->whole, s->array->width);
    t->bytes[self->event.phase] += s->work_past_cache * s->array->width * READ_AND_WRITE;
    if (work->of_strays)
        return;
    t->largest_base_case = max_size(t->largest_base_case, s->largest_base_case);
    if (bucket.level + s->deepest_level > t->levels)
        t->levels = bucket.level + s->deepest_level;
}

#endif
