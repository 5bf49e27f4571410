/* Cleanup. A bucket's blocks start at a block boundary, so it has a gap before them, and either a
 * gap after them or a last block that spills into the next bucket. The spill and the partly filled
 * buffers of all threads go into the gaps. */
#include "seq/step.h"

/* The block in which this thread's buckets end. */
static size_t margin_block(const step *s) {
    return s->shared->starts[first_bucket_of(s, s->rank + 1)] / s->block;
}

static layout saved_margin(const step *s) {
    return layout_in_buffer(&s->work->array, s->local->swap[0], s->block);
}

/* The next thread is about to overwrite whatever spilled into its first bucket. */
void vqsort_save_margin(const step *s) {
    const size_t block = margin_block(s);
    const layout saved = saved_margin(s);
    if (block < s->range.n / s->block)
        layout_copy(&saved, 0, &s->work->array, block_position(s, block), s->block);
}

/* Moves the n elements that lie past `end` in its block to position `to`. */
static void move_spill(const step *s, size_t to, size_t end, size_t n) {
    const layout *array = &s->work->array;
    const size_t block = end / s->block, offset = end % s->block;
    to += s->range.first;
    if (block == s->range.n / s->block) {
        const layout overflow = layout_in_buffer(array, s->shared->overflow, s->block);
        layout_copy(array, to, &overflow, offset, n);
    } else if (block == margin_block(s)) {
        const layout saved = saved_margin(s);
        layout_copy(array, to, &saved, offset, n);
    } else {
        layout_copy(array, to, array, s->range.first + end, n);
    }
}

static void fill_bucket_margins(const step *s, size_t bucket) {
    const layout *array = &s->work->array;
    const size_t end = s->shared->starts[bucket + 1];
    const size_t blocks_begin = bucket_first_block(s, bucket) * s->block;
    const size_t blocks_end = s->shared->pointers[bucket].write_end * s->block;
    size_t write = s->shared->starts[bucket];
    if (blocks_end > max_size(end, blocks_begin)) {
        move_spill(s, write, end, blocks_end - end);
        write += blocks_end - end;
    }
    for (size_t t = 0; t < s->threads; t++) {
        const stripe *other = s->shared->stripes[t];
        char *from = block_buffer(other, bucket);
        for (size_t left = other->filled[bucket]; left > 0;) {
            if (write == blocks_begin)
                write = blocks_end;
            const size_t n = write < blocks_begin ? min_size(left, blocks_begin - write) : left;
            s->work->kernels->store(array, s->range.first + write, n, from);
            count_step_pass(s, n, WRITE_ONLY);
            from += n * array->width;
            write += n;
            left -= n;
        }
    }
}

/* In ascending order, so that a spill has moved before the next bucket fills its place. */
void vqsort_fill_margins(const step *s) {
    for (size_t b = first_bucket_of(s, s->rank); b < first_bucket_of(s, s->rank + 1); b++) {
        if (!is_counted(s->work, &s->shared->classifier, b))
            fill_bucket_margins(s, b);
    }
}

/* By stripe, as one equality bucket may be most of the range. */
void vqsort_fill_equality_buckets(const step *s) {
    const classifier *c = &s->shared->classifier;
    const size_t stripe_begin = stripe_start(s, s->rank), stripe_end = stripe_start(s, s->rank + 1);
    for (size_t b = 0; b < c->buckets; b++) {
        const size_t begin = max_size(s->shared->starts[b], stripe_begin);
        const size_t end = min_size(s->shared->starts[b + 1], stripe_end);
        if (begin < end && is_counted(s->work, c, b)) {
            const layout *array = &s->work->array;
            s->work->kernels->fill(layout_at(array, s->range.first + begin), end - begin,
                                   c->bounds + b * array->width, &array->map);
            count_step_pass(s, end - begin, WRITE_ONLY);
        }
    }
}
