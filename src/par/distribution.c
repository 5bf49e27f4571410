#include "par/distribution.h"

#include "seq/random.h"

enum {
    /* Smaller buckets would cost more to choose than they save. */
    KEYS_PER_BUCKET = 2048,
    MIN_BUCKETS = 8,
    /* So that each of a few values comes up twice as a splitter. */
    BUCKETS_PER_VALUE = 4,
    OVERSAMPLING = 8,
};

static size_t buckets_for(team t, size_t n, const survey *look) {
    const size_t most = clamp_size(4 * t.size, USUAL_BUCKETS, MAX_BUCKETS);
    const size_t wanted = look->places && has_few_values(look) ? look->distinct * BUCKETS_PER_VALUE
                                                               : n / KEYS_PER_BUCKET;
    return clamp_size(wanted, MIN_BUCKETS, most);
}

static size_t *cursors_of(const member *m) {
    return m->space->local.stripe.flushed;
}

static void choose_splitters(team t, const job *keys, size_t buckets) {
    thread_space *leader = t.members[0]->space;
    worker *self = own_worker(t);
    const size_t size = buckets * OVERSAMPLING;
    const interval share = own_share(t, size);
    vqsort_sample(self, keys, (task){0, keys->n, 0}, share.end - share.begin,
                  leader->local.buffers + share.begin * loaded_bytes(&keys->array));
    vqsort_barrier(t);
    if (t.rank == 0) {
        keys->kernels->choose_splitters(
            &leader->shared.classifier, &keys->array, leader->local.buffers, size,
            (bucket_range){buckets, buckets}, random_next(&self->random));
        count_serial(self, size * bit_width(size), t.size);
    }
    vqsort_barrier(t);
}

/* Turns the members' counts into where each starts within a bucket. */
static void measure_buckets(team t, const job *keys, key_extent all, unsigned room) {
    thread_space *leader = t.members[0]->space;
    const classifier *c = &leader->shared.classifier;
    const interval own = own_share(t, c->buckets);
    for (size_t b = own.begin; b < own.end; b++) {
        size_t size = 0;
        for (size_t rank = 0; rank < t.size; rank++) {
            size_t *cursor = cursors_of(t.members[rank]) + b;
            const size_t count = *cursor;
            *cursor = size;
            size += count;
        }
        leader->shared.sizes[b] = size;
        leader->entry_rules[b] = rule_for(keys->kernels->bucket_extent(c, b, all), room);
    }
    vqsort_barrier(t);
}

entry_buckets vqsort_distribute(team t, const indexed_keys *k, size_t n, const survey *look,
                                key_extent all) {
    const job keys = job_for(k->keys, n);
    thread_space *leader = t.members[0]->space;
    const classifier *c = &leader->shared.classifier;
    const interval share = own_share(t, n);
    const size_t own_keys = share.end - share.begin;
    worker *self = own_worker(t);
    phase_begin(self, VQSORT_PHASE_SAMPLING, 0, n);
    choose_splitters(t, &keys, buckets_for(t, n, look));
    phase_end(self);

    phase_begin(self, VQSORT_PHASE_CLASSIFICATION, share.begin, own_keys);
    const size_t buckets = c->buckets;
    size_t *cursors = memset(cursors_of(own_member(t)), 0, buckets * sizeof *cursors);
    keys.kernels->count_buckets(k, share, c, cursors);
    vqsort_barrier(t);
    measure_buckets(t, &keys, all, digit_room(k));
    for (size_t b = 0, start = 0; b < buckets; b++) {
        cursors[b] += start;
        start += leader->shared.sizes[b];
        if (t.rank == 0)
            leader->entry_starts[b + 1] = start;
    }
    if (t.rank == 0)
        leader->entry_starts[0] = 0;
    keys.kernels->distribute(k, share, c, leader->entry_rules, cursors);
    count_pass(self, 2 * own_keys, n, k->keys.stride, READ_ONLY);
    count_pass(self, own_keys, n, sizeof *k->entries, WRITE_ONLY);
    if (t.size > 1)
        self->tally.largest_stripe = max_size(self->tally.largest_stripe, own_keys);
    vqsort_barrier(t);
    phase_end(self);
    return (entry_buckets){buckets, leader->entry_starts, leader->entry_rules};
}
