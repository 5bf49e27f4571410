/* Classification of a stripe, and the bucket boundaries that follow from all of them. */
#include "seq/step.h"

size_t vqsort_stripe_of(const step *s, size_t position) {
    size_t low = 0, high = s->threads;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (stripe_start(s, middle) <= position)
            low = middle;
        else
            high = middle;
    }
    return low;
}

void vqsort_classify_stripe(const step *s) {
    stripe *local = &s->local->stripe;
    local->work = s->work;
    local->buckets = &s->shared->classifier;
    local->buffers = s->local->buffers;
    local->block = s->block;
    local->pitch = (size_t)1 << bit_width(s->block * s->work->array.width - 1);
    local->write = local->begin = s->range.first + stripe_start(s, s->rank);
    local->end = s->range.first + stripe_start(s, s->rank + 1);
    memset(local->flushed, 0, bucket_count(s) * sizeof *local->flushed);
    s->shared->stripes[s->rank] = local;
    s->work->kernels->classify(local);

    const size_t n = local->end - local->begin, written = local->write - local->begin;
    count_step_pass(s, written, READ_AND_WRITE);
    count_step_pass(s, n - written, READ_ONLY);
    if (s->threads > 1)
        s->self->tally.largest_stripe = max_size(s->self->tally.largest_stripe, n);
}

void vqsort_count_buckets(const step *s) {
    step_shared *shared = s->shared;
    for (size_t b = first_bucket_of(s, s->rank); b < first_bucket_of(s, s->rank + 1); b++) {
        size_t blocks = 0, rest = 0;
        for (size_t t = 0; t < s->threads; t++) {
            blocks += shared->stripes[t]->flushed[b];
            rest += shared->stripes[t]->filled[b];
        }
        shared->sizes[b] = blocks * s->block + rest;
        /* Only a count as yet: vqsort_place_buckets adds the bucket's first block. */
        shared->pointers[b].write_end =
            is_counted(s->work, &shared->classifier, b) ? 0 : (uint32_t)blocks;
        s->self->tally.work += s->threads;
    }
}

void vqsort_place_buckets(const step *s) {
    step_shared *shared = s->shared;
    shared->starts[0] = 0;
    for (size_t b = 0; b < bucket_count(s); b++) {
        shared->starts[b + 1] = shared->starts[b] + shared->sizes[b];
        shared->pointers[b].write_end += (uint32_t)bucket_first_block(s, b);
    }
    shared->full_before[0] = 0;
    for (size_t t = 0; t < s->threads; t++) {
        const stripe *other = shared->stripes[t];
        shared->full_before[t + 1] =
            shared->full_before[t] + (other->write - other->begin) / s->block;
    }
    count_serial(s->self, bucket_count(s) + s->threads, s->threads);
}
