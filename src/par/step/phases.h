/* One partitioning step of IPS4o (Axtmann, Witt, Ferizovic and Sanders): it splits a range into
 * buckets, in place. Its phases are declared below in their order, and each starts when the last
 * has ended. Those that take `turns` or a group may run on several threads at once. */
#ifndef VQSORT_PAR_STEP_PHASES_H
#define VQSORT_PAR_STEP_PHASES_H

#include "par/team/eventcount.h"
#include "par/team/loop.h"
#include "seq/plan/shares.h"
#include "seq/step/classification.h"

enum {
    MAX_SECTIONS = MAX_BUCKETS + MAX_EXTRA_SECTIONS,
    /* Of buckets, in the cleanup. Each saves a block behind the block buffers. */
    MAX_GROUPS = BUFFER_BYTES / MAX_BLOCK_BYTES - MAX_TEAM_BUCKETS,
    /* Blocks that a thread carries at a time, so that their cache misses overlap. */
    SWAP_BUFFERS = 16,
};

/* A bucket's blocks are one section, or several if it is large, so that threads do not all meet at
 * a frequent key's. Blocks before the write index are in place, and those from there to the read
 * index are still to be moved. */
typedef struct {
    _Atomic uint64_t indices; /* write index, then read index, 32 bits each */
    eventcount reading;       /* its count is odd while blocks are copied out */
    uint32_t write_end;       /* a claim from here on is void */
} section;

/* Positions and block indices count from the start of the range. */
typedef struct {
    classifier classifier;
    _Alignas(MAX_ELEMENT_BYTES) char overflow[MAX_BLOCK_BYTES]; /* the block that passes the end */
    section slots[2 * MAX_BUCKETS];                             /* use section_at */

    const job *work;
    task range;
    step_sizes sizes;
    char *buffers; /* of the thread that leads: for the sample, and later the margins */
    size_t block;  /* elements */

    /* A stripe has 2^stripe_shift whole blocks, of which the first are full. */
    size_t stripes, whole_blocks;
    unsigned stripe_shift;
    uint32_t full[MAX_PIECES];
    uint16_t next_stripe[MAX_PIECES]; /* that the same thread took */

    size_t thread_count;
    const classification *threads[VQSORT_MAX_THREADS]; /* that took stripes */

    size_t starts[MAX_BUCKETS + 1];
    uint32_t blocks_end[MAX_BUCKETS];
    uint16_t first_section[MAX_BUCKETS + 1];
    unsigned section_shift; /* spreads the sections out, one to a cache line, if they are few */
    size_t groups;
} step;

/* The stripes that one thread takes. */
typedef struct {
    classification classification; /* first, as the kernels call back with its address */
    step *step;
    worker *self;
    loop_turns *turns;
    size_t read_stripe, write_stripe;
    bool owes_tail;
} stripe_reader;

/* What each thread needs for its part. */
typedef struct {
    _Alignas(MAX_ELEMENT_BYTES) char swap[SWAP_BUFFERS + 1][MAX_BLOCK_BYTES];
    uint16_t filled_sections[MAX_BUCKETS]; /* that this thread has found full */
    stripe_reader stripes;
} step_local;

static inline size_t bucket_count(const step *s) {
    return s->classifier.buckets;
}

static inline size_t section_count(const step *s) {
    return s->first_section[bucket_count(s)];
}

static inline section *section_at(step *s, size_t index) {
    return &s->slots[index << s->section_shift];
}

/* A bucket's blocks start at the first block boundary inside it. */
static inline size_t bucket_first_block(const step *s, size_t bucket) {
    return divide_up(s->starts[bucket], s->block);
}

static inline size_t block_position(const step *s, size_t block) {
    return s->range.first + block * s->block;
}

static inline void count_step_pass(const step *s, worker *self, size_t n, unsigned directions) {
    count_pass(self, n, s->range.n, s->work->array.width, directions);
}

/* Loads n random keys of a range. */
void vqsort_sample(worker *self, const job *work, task range, size_t n, char *to);
/* From the sample in the step's buffers. Lays out the blocks and stripes. */
void vqsort_choose_splitters(step *s, worker *self);

/* The turns are stripes. The thread's buffers hold keys from now until the margins are filled. */
void vqsort_classify(step *s, worker *self, step_local *local, loop_turns *stripes);
void vqsort_count_buckets(step *s, worker *self, interval buckets);
void vqsort_place_buckets(step *s, worker *self);

/* The turns are sections. */
void vqsort_permute_blocks(step *s, worker *self, step_local *local, loop_turns *sections);

void vqsort_save_margin(const step *s, worker *self, size_t group);
void vqsort_fill_margins(const step *s, worker *self, size_t group);
/* As far as they lie in these positions. */
void vqsort_fill_equality_buckets(const step *s, worker *self, interval positions);

#endif
