/* The state of one Quicksort. */
#ifndef VQSORT_SEQ_SORTER_H
#define VQSORT_SEQ_SORTER_H

#include "seq/kernels.h"
#include "seq/numbers.h"
#include "seq/random.h"
#include "seq/tuning.h"

typedef struct {
    void *keys;          /* positions count from here */
    const layout *array; /* may be NULL for plain keys */
    size_t want_begin, want_end;
    uint64_t random;
    size_t cached; /* elements that fit in cache */
    uint64_t work, work_past_cache;
    size_t heapsorts;
    int tags_paused; /* see kernel/tagged_network.h */
} sorter;

static inline sorter sorter_for(void *keys, size_t n, const layout *array, uint64_t seed) {
    return (sorter){.keys = keys, .array = array, .want_end = n, .random = seed, .cached = n};
}

static inline bool sorter_wants(const sorter *s, size_t first, size_t n) {
    return first < s->want_end && s->want_begin < first + n;
}

static inline void sorter_count_pass(sorter *s, size_t n) {
    s->work += n;
    s->work_past_cache += n > s->cached ? n : 0;
}

/* For a bucket of a job, loaded at `keys`. */
static inline sorter sorter_begin(worker *self, const job *work, task bucket, void *keys) {
    sorter s = sorter_for(keys, bucket.n, &work->array, random_next(&self->random));
    s.want_begin = max_size(work->want_begin, bucket.first) - bucket.first;
    s.want_end = work->want_end - bucket.first;
    s.cached = self->cache_bytes / work->array.width;
    return s;
}

static inline void sorter_end(worker *self, const sorter *s) {
    self->tally.work += s->work;
    self->tally.heapsorts += s->heapsorts;
    self->tally.bytes[VQSORT_PHASE_BUCKETS] +=
        s->work_past_cache * s->array->width * READ_AND_WRITE;
}

static inline void note_base_case(worker *self, size_t n, int levels) {
    self->tally.largest_base_case = max_size(self->tally.largest_base_case, n);
    if (levels > self->tally.levels)
        self->tally.levels = levels;
}

#endif
