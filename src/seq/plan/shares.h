/* The splitting policy: whether a range is finished whole, halved or given a step, into how many
 * buckets, and in pieces of what size threads share a pass. All of it is here, as pure functions.
 */
#ifndef VQSORT_SEQ_PLAN_SHARES_H
#define VQSORT_SEQ_PLAN_SHARES_H

#include "seq/kernels.h"

/* The most pieces that a pass is shared in. */
enum { MAX_PIECES = 4096 };

/* An element takes as long to sort as this many bytes of plain keys. */
size_t vqsort_weight(const layout *array);

/* The threads that a range can expect: its share of the team, if it is large enough for them. */
size_t vqsort_threads_for(const worker *self, const job *work, task range);

/* The job's demand, after a split that has left only so many of a range's elements to be sorted.
 * Those get all of the range's threads. */
size_t vqsort_demand_after(const worker *self, const job *work, task range, size_t left);

/* For a pass over n of a job's elements. */
size_t vqsort_pieces(const worker *self, const job *work, size_t n);

typedef enum { FINISH_ALONE, HALVE, TAKE_STEP } way;

/* `backlog` is how many elements wait for this thread after the range. */
way vqsort_way(const worker *self, const job *work, task range, size_t backlog);

/* For a range of which `count` scattered ranks are wanted. FINISH_ALONE means that it is not split
 * for their sake: all ranks between them count as wanted. */
way vqsort_way_to_ranks(const worker *self, const job *work, task range, size_t count);

typedef struct {
    size_t sample; /* keys */
    size_t pieces; /* on each side of the cut */
} halving_plan;

enum { MAX_HALVING_SAMPLE = 2048, MAX_HALVING_PIECES = 2048 };

halving_plan vqsort_plan_halving(const worker *self, const job *work, task range);

typedef struct {
    bucket_counts buckets;
    size_t sample;      /* keys */
    size_t max_threads; /* the most threads that may classify */
    size_t stripes;     /* at most */
    size_t sections;    /* that the permutation cuts the range into, beyond one for each bucket */
} step_plan;

/* MIN_BUCKETS is enough to give a dominant key its equality bucket, with one on each side. */
enum { MIN_BUCKETS = 4, MAX_EXTRA_SECTIONS = 1024 };

/* With at most `room` buckets, which is at least MIN_BUCKETS. */
step_plan vqsort_plan_step(const worker *self, const job *work, task range, size_t room);

/* Elements in a block. */
size_t vqsort_block_size(const layout *array, size_t buckets);

/* For an argsort's distribution, which has at most USUAL_BUCKETS. */
step_plan vqsort_plan_distribution(const worker *self, const job *keys, const survey *look);

#endif
