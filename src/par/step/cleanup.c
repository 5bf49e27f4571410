/* Cleanup. A bucket's blocks start at a block boundary, so it has a gap before them, and either a
 * gap after them or a last block that spills into the next bucket. The spill and the partly filled
 * buffers of all threads go into the gaps. Threads take the buckets in groups. */
#include "par/step/phases.h"

static size_t first_bucket_of(const step *s, size_t group) {
    return share_start(bucket_count(s), group, s->groups);
}

/* The block in which a group's buckets end. */
static size_t margin_block(const step *s, size_t group) {
    return s->starts[first_bucket_of(s, group + 1)] / s->block;
}

static layout saved_margin(const step *s, size_t group) {
    char *block = s->buffers + BUFFER_BYTES - (group + 1) * MAX_BLOCK_BYTES;
    return layout_in_buffer(&s->work->array, block, s->block);
}

/* The next group is about to overwrite whatever spilled into its first bucket. */
void vqsort_save_margin(const step *s, worker *self, size_t group) {
    const size_t block = margin_block(s, group);
    const layout saved = saved_margin(s, group);
    if (block < s->whole_blocks) {
        layout_copy(&saved, 0, &s->work->array, block_position(s, block), s->block);
        self->tally.work += s->block;
    }
}

/* Moves the n elements that lie past `end` in its block to position `to`. */
static void move_spill(const step *s, size_t group, size_t to, size_t end, size_t n) {
    const layout *array = &s->work->array;
    const size_t block = end / s->block, offset = end % s->block;
    to += s->range.first;
    if (block == s->whole_blocks) {
        const layout overflow = layout_in_buffer(array, (char *)s->overflow, s->block);
        layout_copy(array, to, &overflow, offset, n);
    } else if (block == margin_block(s, group)) {
        const layout saved = saved_margin(s, group);
        layout_copy(array, to, &saved, offset, n);
    } else {
        layout_copy(array, to, array, s->range.first + end, n);
    }
}

static void fill_bucket_margins(const step *s, worker *self, size_t group, size_t bucket) {
    const layout *array = &s->work->array;
    const size_t end = s->starts[bucket + 1];
    const size_t blocks_begin = bucket_first_block(s, bucket) * s->block;
    const size_t blocks_end = s->blocks_end[bucket] * s->block;
    size_t write = s->starts[bucket];
    if (blocks_end > max_size(end, blocks_begin)) {
        move_spill(s, group, write, end, blocks_end - end);
        write += blocks_end - end;
    }
    for (size_t t = 0; t < s->thread_count; t++) {
        const classification *other = s->threads[t];
        char *from = block_buffer(other, bucket);
        for (size_t left = other->filled[bucket]; left > 0;) {
            if (write == blocks_begin)
                write = blocks_end;
            const size_t n = write < blocks_begin ? min_size(left, blocks_begin - write) : left;
            s->work->kernels->store(array, s->range.first + write, n, from);
            count_step_pass(s, self, n, WRITE_ONLY);
            from += n * array->width;
            write += n;
            left -= n;
        }
    }
}

/* In ascending order, so that a spill has moved before the next bucket fills its place. */
void vqsort_fill_margins(const step *s, worker *self, size_t group) {
    for (size_t b = first_bucket_of(s, group); b < first_bucket_of(s, group + 1); b++) {
        if (!is_counted(s->work, &s->classifier, b))
            fill_bucket_margins(s, self, group, b);
    }
}

void vqsort_fill_equality_buckets(const step *s, worker *self, interval positions) {
    const classifier *c = &s->classifier;
    const layout *array = &s->work->array;
    for (size_t b = last_at_most(s->starts, c->buckets, positions.begin);
         b < c->buckets && s->starts[b] < positions.end; b++) {
        const size_t begin = max_size(s->starts[b], positions.begin);
        const size_t end = min_size(s->starts[b + 1], positions.end);
        if (begin < end && is_counted(s->work, c, b)) {
            s->work->kernels->fill(layout_at(array, s->range.first + begin), end - begin,
                                   c->bounds + b * array->width, &array->map);
            count_step_pass(s, self, end - begin, WRITE_ONLY);
        }
    }
}
