#include "par/task_queue.h"

#include "seq/wait.h"

/* A task takes tens of microseconds or more, so a lock is no bottleneck. */
static void lock(task_queue *queue) {
    unsigned rounds = 0;
    while (atomic_exchange_explicit(&queue->locked, true, memory_order_acquire))
        vqsort_back_off(&rounds);
}

static void unlock(task_queue *queue) {
    atomic_store_explicit(&queue->locked, false, memory_order_release);
}

bool vqsort_push_task(task_queue *queue, task bucket) {
    lock(queue);
    const size_t count = atomic_load(&queue->count);
    if (count < QUEUE_CAPACITY) {
        queue->ring[(queue->oldest + count) % QUEUE_CAPACITY] = bucket;
        atomic_store(&queue->count, count + 1);
    }
    unlock(queue);
    return count < QUEUE_CAPACITY;
}

bool vqsort_pop_task(task_queue *queue, bool newest, task *bucket) {
    if (atomic_load(&queue->count) == 0)
        return false;
    lock(queue);
    const size_t count = atomic_load(&queue->count);
    if (count > 0) {
        *bucket = queue->ring[(queue->oldest + (newest ? count - 1 : 0)) % QUEUE_CAPACITY];
        queue->oldest += !newest;
        atomic_store(&queue->count, count - 1);
    }
    unlock(queue);
    return count > 0;
}
