/* Sampling: how many buckets a step makes, and the sample that its splitters come from. */
#include "seq/random.h"
#include "seq/step.h"

enum {
    /* A bucket of up to this many L2 caches is halved by vector partitions. Until the halves fit a
     * core's share of L3 that moves no more bytes than a step, and it takes less time. */
    CACHES_PER_BUCKET = 16,
    /* A call's only thread has the L3 cache to itself, and its first halvings from memory are few.
     */
    CACHES_WHEN_ALONE = 64,
    /* Where partitions are dear, a step pays as soon as it can have a table's worth of buckets. */
    CACHES_IF_DEAR = 2,
    /* So that the last bucket of a thread is a small part of its work. */
    BUCKETS_PER_THREAD = 8,
    /* With fewer full blocks than this for each bucket in a stripe, cleanup would dominate. */
    MIN_BLOCKS_PER_BUCKET = 2,
    /* Sample keys for each bucket: more even buckets, for at most 1% of the keys. */
    MIN_OVERSAMPLING = 4,
    MAX_OVERSAMPLING = 16,
    KEYS_PER_SAMPLE = 256,
    /* Enough to give a dominant key its equality bucket, with one on each side. */
    MIN_BUCKETS = 4,
};

size_t vqsort_bucket_limit(const worker *self, const job *work) {
    const size_t base_case = self->options->base_case - 1, width = work->array.width;
    if (work->array.form == LAYOUT_OPAQUE)
        return base_case;
    if (work->few_values)
        return SIZE_MAX;
    const size_t caches = !work->kernels->partition_is_cheap(&work->array) ? CACHES_IF_DEAR
                          : self->alone                                    ? CACHES_WHEN_ALONE
                                                                           : CACHES_PER_BUCKET;
    return max_size(base_case, caches * self->cache_bytes / width);
}

static bucket_range buckets_for(const step *s) {
    const size_t n = s->range.n, for_team = s->threads > 1 ? s->threads * BUCKETS_PER_THREAD : 0;
    const size_t for_cache = n / (vqsort_bucket_limit(s->self, s->work) / 4 + 1);
    const size_t least = clamp_size(max_size(for_team, for_cache), MIN_BUCKETS, MAX_BUCKETS);
    /* Buckets are not made much smaller than the base case. */
    const size_t useful = min_size(n / (s->self->options->base_case / 2 + 1),
                                   n / s->threads / s->block / MIN_BLOCKS_PER_BUCKET);
    const size_t cap = clamp_size(for_team, USUAL_BUCKETS, MAX_BUCKETS);
    return (bucket_range){min_size(least, cap), min_size(max_size(useful, least), cap)};
}

static size_t sample_size(const step *s) {
    const size_t buckets = buckets_for(s).most;
    const size_t oversampling =
        clamp_size(s->range.n / KEYS_PER_SAMPLE / buckets, MIN_OVERSAMPLING, MAX_OVERSAMPLING);
    return min_size(buckets * oversampling, BUFFER_BYTES / loaded_bytes(&s->work->array));
}

void vqsort_sample(worker *self, const job *work, task range, size_t n, char *to) {
    const layout *array = &work->array;
    /* The same positions twice over, so that the cache misses overlap. */
    uint64_t preview = self->random;
    for (size_t i = 0; i < n; i++)
        __builtin_prefetch(key_address(array, range.first + random_below(&preview, range.n)));
    for (size_t i = 0; i < n; i++) {
        const size_t index = range.first + random_below(&self->random, range.n);
        work->kernels->load(array, index, 1, to + i * loaded_bytes(array));
    }
    self->tally.work += n;
}

void vqsort_draw_sample(const step *s) {
    const size_t size = sample_size(s), begin = share_start(size, s->rank, s->threads);
    const size_t n = share_start(size, s->rank + 1, s->threads) - begin;
    vqsort_sample(s->self, s->work, s->range, n, s->sample + begin * loaded_bytes(&s->work->array));
}

void vqsort_choose_splitters(const step *s) {
    const size_t size = sample_size(s);
    classifier *c = &s->shared->classifier;
    s->work->kernels->choose_splitters(c, &s->work->array, s->sample, size, buckets_for(s),
                                       random_next(&s->self->random));
    const size_t cells = c->has_table ? c->cells : 0;
    count_serial(s->self, size * bit_width(size) + cells, s->threads);
}
