#include "par/indices/distribution.h"

#include "par/call/pass.h"
#include "par/step/step.h"
#include "seq/random.h"

/* In the leader's route state. */
typedef struct {
    classifier classifier;
    const indexed_keys *k;
    job keys;
    key_extent all;
    size_t stripes;
    size_t pitch;    /* from one stripe's cursors to the next's */
    size_t *cursors; /* first a count of the stripe's keys in each bucket, then where they go */
    size_t *starts;
    digit_rule *rules;
} distribution;

_Static_assert(sizeof(distribution) <= ROUTE_STATE_BYTES, "a distribution fits the route state");

static void choose_splitters(member *self, distribution *d, const step_plan *plan) {
    worker *own = &self->worker;
    vqsort_team_sample(self, &d->keys, (task){.n = d->keys.n}, plan->sample, own->buffers);
    phase_begin(own, VQSORT_PHASE_SAMPLING, 0, d->keys.n);
    own->tally.work +=
        d->keys.kernels->choose_splitters(&d->classifier, &d->keys.array, own->buffers,
                                          plan->sample, plan->buckets, random_next(&own->random));
    phase_end(own);
}

static void count_stripe(member *self, interval stripe, size_t index, void *context) {
    const distribution *d = context;
    size_t *counts = memset(d->cursors + index * d->pitch, 0, d->pitch * sizeof *counts);
    d->keys.kernels->count_buckets(d->k, stripe, &d->classifier, counts);
    count_pass(&self->worker, stripe.end - stripe.begin, d->keys.n,
               column_bytes(&d->k->keys, LINE_BYTES), READ_ONLY);
}

/* Turns the stripes' counts into where each starts within a bucket. */
static void measure_buckets(member *self, interval buckets, size_t index, void *context) {
    const distribution *d = context;
    (void)index;
    for (size_t b = buckets.begin; b < buckets.end; b++) {
        size_t size = 0;
        for (size_t stripe = 0; stripe < d->stripes; stripe++) {
            size_t *cursor = d->cursors + stripe * d->pitch + b;
            const size_t count = *cursor;
            *cursor = size;
            size += count;
        }
        d->starts[b + 1] = size;
        d->rules[b] =
            rule_for(d->keys.kernels->bucket_extent(&d->classifier, b, d->all), digit_room(d->k));
    }
    self->worker.tally.work += (buckets.end - buckets.begin) * d->stripes;
}

static void distribute_stripe(member *self, interval stripe, size_t index, void *context) {
    const distribution *d = context;
    worker *own = &self->worker;
    const size_t n = stripe.end - stripe.begin;
    size_t *cursors = d->cursors + index * d->pitch;
    for (size_t b = 0; b < d->classifier.buckets; b++)
        cursors[b] += d->starts[b];
    d->keys.kernels->distribute(d->k, stripe, &d->classifier, d->rules, cursors);
    count_pass(own, n, d->keys.n, column_bytes(&d->k->keys, LINE_BYTES), READ_ONLY);
    count_pass(own, n, d->keys.n, sizeof *d->k->entries, WRITE_ONLY);
    if (d->stripes > 1)
        own->tally.largest_stripe = max_size(own->tally.largest_stripe, n);
}

entry_buckets vqsort_distribute(member *self, const indexed_keys *k, size_t n, const survey *look,
                                key_extent all) {
    enum { CURSORS_PER_LINE = 64 / sizeof(size_t) };
    distribution *d = (distribution *)self->space->route_state;
    d->k = k;
    d->keys = job_for(k->keys, n);
    d->all = all;
    const step_plan plan = vqsort_plan_distribution(&self->worker, &d->keys, look);
    choose_splitters(self, d, &plan);

    const size_t buckets = d->classifier.buckets, lines = divide_up(buckets, CURSORS_PER_LINE);
    const scratch room = free_buffers(self);
    d->pitch = lines * CURSORS_PER_LINE;
    d->stripes = min_size(plan.stripes, room.size / sizeof *d->cursors / d->pitch);
    d->cursors = (size_t *)room.bytes;
    d->starts = from_arena(self, (buckets + 1) * sizeof *d->starts);
    d->rules = from_arena(self, buckets * sizeof *d->rules);
    pass stripes = {VQSORT_PHASE_CLASSIFICATION, {0, 0}, {0, n}, d->stripes, count_stripe, d, 0};
    vqsort_pass(self, &stripes);
    vqsort_pass(self, &(pass){VQSORT_PHASE_CLASSIFICATION,
                              {0, n},
                              {0, buckets},
                              min_size(pieces_for_probes(lines * d->stripes), lines),
                              measure_buckets,
                              d,
                              0});
    d->starts[0] = 0;
    for (size_t b = 0; b < buckets; b++)
        d->starts[b + 1] += d->starts[b];
    stripes.body = distribute_stripe;
    vqsort_pass(self, &stripes);
    return (entry_buckets){buckets, d->starts, d->rules};
}
