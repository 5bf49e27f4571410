/* Finishing plain keys on one thread. They are in cache, or nearly, so the samplesort levels apply
 * their splitters one by one with the vector partition, which is faster there than moving blocks.
 */
#ifndef VQSORT_SEQ_KEYS_BUCKET_H
#define VQSORT_SEQ_KEYS_BUCKET_H

#include "seq/keys/quicksort.h"

enum {
    /* A level's sample lives on the stack, and so do those of the levels above it. */
    MAX_STACK_SAMPLE = 2048 / sizeof(key) < 256 ? 2048 / sizeof(key) : 256,
    MAX_CACHED_LEVELS = 8,
    /* The median of fewer keys is too poor a splitter. */
    MIN_SAMPLE = 6,
    /* One sample key for this many keeps sampling near 1% of the work. */
    KEYS_PER_SAMPLE = 384,
    /* With few values, one of so many keys is likely to equal the first. */
    GLANCED_KEYS = 16,
};

/* Decodes a finished range while it is still in cache. */
VQ_INLINE void decode_range(sorter *s, span range) {
    if (s->array)
        decode_keys(keys_at(s, range.first), keys_at(s, range.first), range.n, &s->array->map);
}

/* A splitter that comes up again gets an equality bucket: [splitter, splitter + 1). */
VQ_INLINE key bound_in(span range, key splitter) {
    return bound_for(splitter, key_equal(splitter, range.low));
}

static void cached_level(sorter *s, span range, int level);

/* `sample` is the sorted part of the level's sample that fell into this range. */
static void apply_splitters(sorter *s, span range, const key *sample, size_t count, int level) {
    while (range.n >= s->base_case && sorter_wants(s, range.first, range.n) &&
           !key_equal(range.low, range.high) && level < MAX_CACHED_LEVELS) {
        if (count < MIN_SAMPLE) {
            cached_level(s, range, level + 1);
            return;
        }
        const sample_summary summary = {sample[0], sample[count / 2], sample[count - 1]};
        if (finishes_by_sample(s, &range, summary) || finishes_narrowed(s, range, level)) {
            decode_range(s, range);
            return;
        }
        sorter_count_pass(s, range.n);
        span left;
        const key bound = bound_in(range, summary.median);
        range.even = is_central(range.low, summary.median, range.high);
        split_at(s, &range, &left, bound);
        const size_t below = count_less(sample, count, bound);
        apply_splitters(s, left, sample, below, level);
        sample += below;
        count -= below;
    }
    if (sorter_wants(s, range.first, range.n) && !key_equal(range.low, range.high)) {
        note_base_case(s, range.n, level);
        quicksort_span(s, range);
    }
    decode_range(s, range);
}

/* Encoded keys from `count` random places among n elements. */
static void sample_keys(const layout *array, size_t first, size_t n, key *restrict sample,
                        size_t count, uint64_t *random) {
    /* A linear congruential generator is enough for one sample, and much quicker. */
    uint64_t state = random_next(random);
    const char *base = key_address(array, first);
    const size_t stride = array->stride, spread = (size_t)((uint64_t)n >> 32) + 1;
    const bool byte = has_byte_keys(array);
    for (size_t i = 0, places = spread > 1 ? n / spread : n; i < count; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        sample[i] =
            read_stored(base + (size_t)((state >> 32) * places >> 32) * spread * stride, byte);
    }
    encode_keys(sample, sample, count, &array->map);
}

/* Returns the size of the sample, which is sorted. */
static size_t draw_sample(sorter *s, span range, const layout *array,
                          key sample[MAX_STACK_SAMPLE]) {
    const size_t count =
        clamp_size(range.n / KEYS_PER_SAMPLE, 2 * (size_t)MIN_SAMPLE, MAX_STACK_SAMPLE);
    sample_keys(array, range.first, range.n, sample, count, &s->random);
    sort_keys(sample, count, random_next(&s->random));
    return count;
}

static VQ_NOINLINE void cached_level(sorter *s, span range, int level) {
    key sample[MAX_STACK_SAMPLE];
    const layout encoded = layout_of_encoded(s->keys);
    const size_t count = draw_sample(s, range, &encoded, sample);
    apply_splitters(s, range, sample, count, level);
}

/* The first level over keys that need a map, which its first partition applies. */
static VQ_NOINLINE void encoding_level(sorter *s, span right, int level) {
    span left;
    key sample[MAX_STACK_SAMPLE];
    const size_t count = draw_sample(s, right, s->array, sample);
    const key bound = bound_in(right, sample[count / 2]);
    sorter_count_pass(s, right.n);
    divide_span(&right, &left, bound,
                encode_and_partition(keys_at(s, right.first), right.n, bound, &s->array->map));
    const size_t below = count_less(sample, count, bound);
    apply_splitters(s, left, sample, below, level);
    apply_splitters(s, right, sample + below, count - below, level);
}

/* A range of the sorter's array, from stored keys to stored keys. */
static void encode_and_sort(sorter *s, span range, int level) {
    const key_map *map = &s->array->map;
    if (!map_is_identity(map) && range.n > SMALL_PARTITION_KEYS && range.n >= s->base_case) {
        encoding_level(s, range, level + 1);
        return;
    }
    sorter_count_pass(s, map_is_identity(map) ? 0 : range.n);
    encode_keys(keys_at(s, range.first), keys_at(s, range.first), range.n, map);
    apply_splitters(s, range, NULL, 0, level);
}

/* An equality bucket for a dominant key: it is counted, and written back among the others. */
static void sort_around(sorter *s, span range, key value, int level) {
    key *keys = keys_at(s, range.first);
    const size_t n = range.n;
    range.n = keep_others(keys, n, value);
    encode_and_sort(s, range, level);
    const size_t less = rank_stored(s->array, range.first, range.n, &value);
    memmove(keys + n - (range.n - less), keys + less, (range.n - less) * sizeof(key));
    fill_keys(keys + less, n - range.n, value);
}

/* Keys that are in order, have few values or are mostly one need not even be encoded. */
static VQ_NOINLINE bool finishes_at_a_glance(sorter *s, span range, int level) {
    key *keys = keys_at(s, range.first);
    if (sorted_prefix(s->array, range.first, range.n) == range.n)
        return true;
    /* The keys are drawn from three places, in case equal ones only lie together. */
    const size_t middle = range.n / 2;
    const key value = keys[key_equal(keys[0], keys[middle]) ? 0 : range.n - 1];
    size_t ties = count_equal(keys + 1, GLANCED_KEYS, value);
    if (ties == 0)
        return false;
    if (sort_few_values(keys, range.n, &s->array->map, FEW_FOR_QUICKSORT))
        return true;
    ties += count_equal(keys + middle, GLANCED_KEYS, value) +
            count_equal(keys + range.n - GLANCED_KEYS, GLANCED_KEYS, value);
    if (ties < 2 * (size_t)GLANCED_KEYS || !sorter_wants_all(s, range.first, range.n))
        return false;
    sort_around(s, range, value, level);
    return true;
}

static void sort_plain(sorter *s, span range, int level) {
    if (range.n > max_size(network_limit(), 2 * (size_t)GLANCED_KEYS) &&
        finishes_at_a_glance(s, range, level))
        sorter_count_pass(s, range.n);
    else
        encode_and_sort(s, range, level);
}

static void sort_span(sorter *s, size_t n, int64_t low, int64_t high) {
    if (n <= network_limit() && n < s->base_case) {
        sort_network(s->keys, n);
        return;
    }
    const span all = {0, n, key_first_of((lane)low), key_last_of((lane)high), true};
    apply_splitters(s, all, NULL, 0, s->level);
}

#endif
