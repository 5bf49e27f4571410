/* Block permutation: all threads at once carry blocks to their buckets. A thread takes a block out,
 * swaps it for the next unplaced block of its bucket, and goes on until it meets an empty one. */
#include "seq/step.h"
#include "seq/wait.h"

static uint32_t write_index(uint64_t indices) {
    return (uint32_t)(indices >> 32);
}

static uint32_t read_index(uint64_t indices) {
    return (uint32_t)indices;
}

/* Copies the last unplaced block of a bucket's region to `hand`, if there is one. */
static bool take_block(const step *s, size_t bucket, const layout *hand) {
    bucket_pointers *p = &s->shared->pointers[bucket];
    uint64_t indices = atomic_load(&p->indices);
    if (read_index(indices) <= write_index(indices))
        return false;
    /* Announced first, so that whoever sees the block as empty sees its reader too. */
    atomic_fetch_add(&p->readers, 1);
    bool taken = false;
    while (!taken && read_index(indices) > write_index(indices))
        taken = atomic_compare_exchange_weak(&p->indices, &indices, indices - 1);
    if (taken)
        layout_copy(hand, 0, &s->work->array, block_position(s, read_index(indices) - 1), s->block);
    atomic_fetch_sub(&p->readers, 1);
    return taken;
}

/* Claims the next block of *bucket, and returns the indices from before. Only a comparator that
 * contradicts itself can find a bucket full; the block then goes to any that is not. */
static uint64_t claim_block(const step *s, size_t *bucket) {
    for (;; *bucket = (*bucket + 1) % bucket_count(s)) {
        bucket_pointers *p = &s->shared->pointers[*bucket];
        uint64_t indices = atomic_load(&p->indices);
        while (write_index(indices) < p->write_end) {
            if (atomic_compare_exchange_weak(&p->indices, &indices, indices + ((uint64_t)1 << 32)))
                return indices;
        }
    }
}

static void write_empty_block(const step *s, size_t bucket, size_t block, const layout *hand) {
    const layout *array = &s->work->array;
    unsigned rounds = 0;
    while (atomic_load(&s->shared->pointers[bucket].readers))
        vqsort_back_off(&rounds);
    const size_t inside = min_size(s->range.n - block * s->block, s->block);
    layout_copy(array, block_position(s, block), hand, 0, inside);
    if (inside < s->block) {
        const layout overflow = layout_in_buffer(array, s->shared->overflow, s->block);
        layout_copy(&overflow, 0, hand, 0, s->block);
    }
}

/* Places the block in hands[0] and all that it displaces. Returns how many blocks moved. */
static size_t follow_chain(const step *s, const layout hands[2]) {
    const layout *array = &s->work->array;
    const classifier *c = &s->shared->classifier;
    size_t bucket = s->work->kernels->bucket_of(c, &hands[0], 0);
    for (size_t moved = 0;;) {
        const uint64_t indices = claim_block(s, &bucket);
        const size_t block = write_index(indices), position = block_position(s, block);
        /* The bucket's next block will be wanted after about one visit to each of the others. */
        if ((block + 2) * s->block <= s->range.n)
            layout_prefetch(array, position + s->block, s->block);
        if (block >= read_index(indices)) {
            write_empty_block(s, bucket, block, &hands[moved % 2]);
            return moved + 1;
        }
        const size_t found = s->work->kernels->bucket_of(c, array, position);
        if (found == bucket)
            continue;
        layout_copy(&hands[1 - moved % 2], 0, array, position, s->block);
        layout_copy(array, position, &hands[moved % 2], 0, s->block);
        bucket = found;
        moved++;
    }
}

void vqsort_permute_blocks(const step *s) {
    const layout hands[2] = {layout_in_buffer(&s->work->array, s->local->swap[0], s->block),
                             layout_in_buffer(&s->work->array, s->local->swap[1], s->block)};
    const size_t buckets = bucket_count(s), first = first_bucket_of(s, s->rank);
    for (size_t i = 0; i < buckets; i++) {
        while (take_block(s, (first + i) % buckets, &hands[0]))
            count_step_pass(s, follow_chain(s, hands) * s->block, READ_AND_WRITE);
    }
}
