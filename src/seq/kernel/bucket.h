/* Finishing a bucket on one thread. It is in cache, or nearly, so its samplesort levels apply their
 * splitters one by one with the vector partition, which is faster there than moving blocks. */
#ifndef VQSORT_SEQ_KERNEL_BUCKET_H
#define VQSORT_SEQ_KERNEL_BUCKET_H

#include "seq/kernel/quicksort.h"
#include "seq/kernel/transfer.h"

enum {
    /* A level's sample lives on the stack, and so do those of the levels above it. */
    MAX_STACK_SAMPLE = 2048 / sizeof(key) < 256 ? 2048 / sizeof(key) : 256,
    MAX_CACHED_LEVELS = 8,
    /* The median of fewer keys is too poor a splitter. */
    MIN_SAMPLE = 6,
    /* One sample key for this many keeps sampling near 1% of the work. */
    KEYS_PER_SAMPLE = 384,
};

typedef struct {
    sorter sorter;
    worker *self;
    task bucket;
} bucket_sort;

/* Stores the range while it is still in cache. */
static void finish_range(bucket_sort *b, span range, int level) {
    sorter *s = &b->sorter;
    if (sorter_wants(s, range.first, range.n) && !key_equal(range.low, range.high)) {
        note_base_case(b->self, range.n, b->bucket.level + level);
        quicksort_span(s, range);
    }
    store_elements(s->array, b->bucket.first + range.first, range.n, keys_at(s, range.first));
}

/* A splitter that comes up again gets an equality bucket: [splitter, splitter + 1). */
VQ_INLINE key bound_in(span range, key splitter) {
    return bound_for(splitter, key_equal(splitter, range.low));
}

static void cached_level(bucket_sort *b, span range, int level);

/* `sample` is the sorted part of the level's sample that fell into this range. */
static void apply_splitters(bucket_sort *b, span range, const key *sample, size_t count,
                            int level) {
    sorter *s = &b->sorter;
    while (range.n >= b->self->options->base_case && sorter_wants(s, range.first, range.n) &&
           !key_equal(range.low, range.high) && level < MAX_CACHED_LEVELS) {
        if (count < MIN_SAMPLE) {
            cached_level(b, range, level + 1);
            return;
        }
        const key splitter = sample[count / 2];
        if (key_equal(sample[0], sample[count - 1]) && range.n >= reg_lanes() &&
            all_equal(keys_at(s, range.first), range.n, splitter)) {
            sorter_count_pass(s, range.n / 2);
            range.low = range.high = splitter;
            break;
        }
        const key bound = bound_in(range, splitter);
        range.even = is_central(range.low, splitter, range.high);
        sorter_count_pass(s, range.n);
        span left;
        split_at(s, &range, &left, bound);
        const size_t below = count_less(sample, count, bound);
        apply_splitters(b, left, sample, below, level);
        sample += below;
        count -= below;
    }
    finish_range(b, range, level);
}

/* Returns the size of the sample, which is sorted. `map` encodes keys that are not yet. */
static size_t draw_sample(sorter *s, span range, const key_map *map, key sample[MAX_STACK_SAMPLE]) {
    const size_t count =
        clamp_size(range.n / KEYS_PER_SAMPLE, 2 * (size_t)MIN_SAMPLE, MAX_STACK_SAMPLE);
    for (size_t i = 0; i < count; i++)
        sample[i] = key_encode(*keys_at(s, range.first + random_below(&s->random, range.n)), map);
    sort_keys(sample, count, random_next(&s->random));
    return count;
}

static VQ_NOINLINE void cached_level(bucket_sort *b, span range, int level) {
    key sample[MAX_STACK_SAMPLE];
    const size_t count = draw_sample(&b->sorter, range, &NO_MAP, sample);
    apply_splitters(b, range, sample, count, level);
}

/* The first level over plain keys that need a map, which its first partition applies. */
static VQ_NOINLINE void encoding_level(bucket_sort *b) {
    sorter *s = &b->sorter;
    span left, right = span_of_all(b->bucket.n);
    key sample[MAX_STACK_SAMPLE];
    const size_t count = draw_sample(s, right, &s->array->map, sample);
    const key bound = bound_in(right, sample[count / 2]);
    sorter_count_pass(s, right.n);
    divide_span(&right, &left, bound,
                encode_and_partition(s->keys, right.n, bound, &s->array->map));
    const size_t below = count_less(sample, count, bound);
    apply_splitters(b, left, sample, below, 1);
    apply_splitters(b, right, sample + below, count - below, 1);
}

static bool less_stored(void *array, size_t i, size_t j) {
    return key_less(load_one(array, i), load_one(array, j));
}

static void swap_stored(void *array, size_t i, size_t j) {
    key a = load_one(array, i), b = load_one(array, j);
    store_elements(array, i, 1, &b);
    store_elements(array, j, 1, &a);
}

static void sort_bucket(worker *self, const job *work, task bucket, void *scratch,
                        size_t scratch_bytes) {
    const layout *array = &work->array;
    const bool in_place = layout_in_place(array);
    if (!in_place && bucket.n > scratch_bytes / sizeof(key)) {
        self->tally.heapsorts++;
        heap_sort((heap_access){(void *)array, less_stored, swap_stored}, bucket.first, bucket.n);
        return;
    }
    void *keys = in_place ? layout_at(array, bucket.first) : scratch;
    bucket_sort b = {sorter_begin(self, work, bucket, keys), self, bucket};
    const bool plain = array->form == LAYOUT_PLAIN, mapped = !map_is_identity(&array->map);
    if (plain && mapped && bucket.n > SMALL_PARTITION_KEYS &&
        bucket.n >= self->options->base_case) {
        encoding_level(&b);
    } else {
        sorter_count_pass(&b.sorter, !plain || mapped ? bucket.n : 0);
        load_elements(array, bucket.first, bucket.n, keys);
        apply_splitters(&b, span_of_all(bucket.n), NULL, 0, 0);
    }
    sorter_end(self, &b.sorter);
}

#endif
