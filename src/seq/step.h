/* One partitioning step of IPS4o (Axtmann, Witt, Ferizovic and Sanders): it splits a range into
 * buckets, in place. Every thread of a team calls the phases in the order below, with a barrier
 * after each; those marked "leader" run on rank 0 alone. */
#ifndef VQSORT_SEQ_STEP_H
#define VQSORT_SEQ_STEP_H

#include "seq/classification.h"
#include "seq/numbers.h"

/* Where the block permutation stands in one bucket's blocks. Those before the write index are in
 * place, and those from there to the read index are still to be moved. */
typedef struct {
    _Alignas(64) _Atomic uint64_t indices; /* write index, then read index, 32 bits each */
    _Atomic uint32_t readers;              /* threads that may be copying a block out */
    uint32_t write_end;                    /* where the write index ends up */
} bucket_pointers;

/* What a team shares. Positions and block indices count from the start of the range. */
typedef struct {
    classifier classifier;
    _Alignas(MAX_ELEMENT_BYTES) char overflow[MAX_BLOCK_BYTES]; /* the block that passes the end */
    bucket_pointers pointers[MAX_BUCKETS];
    size_t sizes[MAX_BUCKETS];
    size_t starts[MAX_BUCKETS + 1];
    stripe *stripes[VQSORT_MAX_THREADS];
    size_t full_before[VQSORT_MAX_THREADS + 1]; /* full blocks in the earlier stripes */
} step_shared;

/* Blocks that a thread carries at a time, so that their cache misses overlap. */
enum { HANDS = 16 };

/* What a thread has to itself. */
typedef struct {
    _Alignas(4096) char buffers[BUFFER_BYTES];
    char swap[HANDS + 1][MAX_BLOCK_BYTES];
    stripe stripe;
} step_local;

/* One thread's view of a step. */
typedef struct {
    const job *work;
    task range;
    size_t threads, rank;
    worker *self;
    step_local *local;
    step_shared *shared;
    char *sample; /* the leader's buffers */
    size_t block; /* elements */
} step;

static inline size_t block_elements(const layout *array) {
    return max_size(vqsort_tuning.block_bytes / array->width, 1);
}

/* Block indices have 32 bits, which is enough for 4 TiB. */
static inline bool step_can_split(const layout *array, size_t n) {
    return array->width <= MAX_ELEMENT_BYTES && n / block_elements(array) < UINT32_MAX;
}

/* Stripes are whole blocks, but for the end of the last. */
static inline size_t stripe_first_block(const step *s, size_t rank) {
    return share_start(divide_up(s->range.n, s->block), rank, s->threads);
}

static inline size_t stripe_start(const step *s, size_t rank) {
    return min_size(stripe_first_block(s, rank) * s->block, s->range.n);
}

static inline size_t bucket_count(const step *s) {
    return s->shared->classifier.buckets;
}

/* Counting and cleanup share out the buckets. */
static inline size_t first_bucket_of(const step *s, size_t rank) {
    return share_start(bucket_count(s), rank, s->threads);
}

/* A bucket's blocks start at the first block boundary inside it. */
static inline size_t bucket_first_block(const step *s, size_t bucket) {
    return divide_up(s->shared->starts[bucket], s->block);
}

static inline size_t block_position(const step *s, size_t block) {
    return s->range.first + block * s->block;
}

static inline void count_step_pass(const step *s, size_t n, unsigned directions) {
    count_pass(s->self, n, s->range.n, s->work->array.width, directions);
}

/* The most elements that a thread finishes without a step. */
size_t vqsort_bucket_limit(const worker *self, const job *work);
/* Loads n random keys of a range. */
void vqsort_sample(worker *self, const job *work, task range, size_t n, char *to);
/* The stripe that holds a position of the range. */
size_t vqsort_stripe_of(const step *s, size_t position);

void vqsort_draw_sample(const step *s);
void vqsort_choose_splitters(const step *s); /* leader */
void vqsort_classify_stripe(const step *s);
void vqsort_count_buckets(const step *s);
void vqsort_place_buckets(const step *s); /* leader */
void vqsort_move_empty_blocks(const step *s);
void vqsort_permute_blocks(const step *s);
void vqsort_save_margin(const step *s);
void vqsort_fill_margins(const step *s);
void vqsort_fill_equality_buckets(const step *s);

#endif
