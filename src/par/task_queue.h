/* A thread's buckets. The owner takes the newest, which are still in its cache; thieves the oldest.
 */
#ifndef VQSORT_PAR_TASK_QUEUE_H
#define VQSORT_PAR_TASK_QUEUE_H

#include "seq/kernels.h"
#include "seq/tuning.h"

/* Several levels' worth of buckets. */
enum { QUEUE_CAPACITY = 4 * MAX_BUCKETS };

/* Starts zeroed. `ring` has QUEUE_CAPACITY tasks. */
typedef struct {
    task *ring;
    size_t oldest;
    _Atomic size_t count;
    _Atomic bool locked;
} task_queue;

/* Each returns false if there is no room, or no task. */
bool vqsort_push_task(task_queue *queue, task bucket);
bool vqsort_pop_task(task_queue *queue, bool newest, task *bucket);

#endif
