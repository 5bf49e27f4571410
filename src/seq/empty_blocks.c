/* The block permutation needs each bucket's region to hold its full blocks before its empty ones.
 * Classification leaves empty blocks at the end of every stripe, so each thread fills those of its
 * own that are in the way with full blocks from the end of the same region. */
#include "seq/step.h"

/* How many full blocks come before this one. */
static size_t full_before(const step *s, size_t block) {
    const size_t *before = s->shared->full_before;
    if (block * s->block >= s->range.n)
        return before[s->threads];
    const size_t t = vqsort_stripe_of(s, block * s->block);
    return min_size(before[t] + block - stripe_first_block(s, t), before[t + 1]);
}

/* The full block that has `rank` others before it. The search goes down from stripe *t. */
static size_t find_full_block(const step *s, size_t rank, size_t *t) {
    while (s->shared->full_before[*t] > rank)
        --*t;
    return stripe_first_block(s, *t) + rank - s->shared->full_before[*t];
}

/* Where a region's full blocks end once they are together. */
static size_t full_end(const step *s, size_t bucket) {
    const size_t begin = bucket_first_block(s, bucket), end = bucket_first_block(s, bucket + 1);
    return begin + full_before(s, end) - full_before(s, begin);
}

static void fill_holes(const step *s, size_t bucket, size_t holes_begin, size_t holes_end) {
    const layout *array = &s->work->array;
    const size_t begin = bucket_first_block(s, bucket), end = bucket_first_block(s, bucket + 1);
    holes_begin = max_size(holes_begin, begin);
    if (holes_begin >= min_size(holes_end, end))
        return;
    holes_end = min_size(holes_end, full_end(s, bucket));
    /* The region's i-th hole takes its i-th full block from the end, whichever thread has it. */
    const size_t earlier_holes =
        holes_begin - begin - (full_before(s, holes_begin) - full_before(s, begin));
    size_t rank = full_before(s, end) - earlier_holes, t = s->threads - 1;
    for (size_t hole = holes_begin; hole < holes_end; hole++) {
        const size_t source = find_full_block(s, --rank, &t);
        layout_copy(array, block_position(s, hole), array, block_position(s, source), s->block);
        count_step_pass(s, s->block, READ_AND_WRITE);
    }
}

void vqsort_move_empty_blocks(const step *s) {
    const size_t *before = s->shared->full_before;
    const size_t holes = stripe_first_block(s, s->rank) + before[s->rank + 1] - before[s->rank];
    const size_t holes_end = stripe_first_block(s, s->rank + 1);
    for (size_t b = 0; b < bucket_count(s); b++)
        fill_holes(s, b, holes, holes_end);

    for (size_t b = first_bucket_of(s, s->rank); b < first_bucket_of(s, s->rank + 1); b++) {
        bucket_pointers *p = &s->shared->pointers[b];
        const uint64_t indices = (uint64_t)bucket_first_block(s, b) << 32 | full_end(s, b);
        atomic_store_explicit(&p->indices, indices, memory_order_relaxed);
        atomic_store_explicit(&p->readers, 0, memory_order_relaxed);
    }
}
