#include "par/team/eventcount.h"

#include "simd/pause.h"

enum {
    ASLEEP = 1,
    ONE_EVENT = 2,
    /* About 100 microseconds, which is what it takes to put a thread to sleep and wake it. */
    PAUSES = 4096,
};

#if defined(__linux__)

#include <limits.h>
#include <sys/syscall.h>
#include <unistd.h>

/* From <linux/futex.h>, which a C library need not have. */
enum { FUTEX_WAIT_PRIVATE = 128, FUTEX_WAKE_PRIVATE = 129 };

static void sleep_while(eventcount *e, uint32_t word) {
    syscall(SYS_futex, &e->word, FUTEX_WAIT_PRIVATE, word, NULL, NULL, 0);
}

static void wake_all(eventcount *e) {
    syscall(SYS_futex, &e->word, FUTEX_WAKE_PRIVATE, INT_MAX, NULL, NULL, 0);
}

#elif !defined(VQ_HAS_THREADS)

/* There is no other thread to wait for. */
static void sleep_while(eventcount *e, uint32_t word) {
    (void)e, (void)word;
}

static void wake_all(eventcount *e) {
    (void)e;
}

#else

#include <pthread.h>

/* Eventcounts share these by their addresses. A sleeper that another wakes goes back to sleep. */
enum { QUEUES = 61 };

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
} wait_queue;

static wait_queue queues[QUEUES];

static void start_afresh(void) {
    for (size_t i = 0; i < QUEUES; i++) {
        pthread_mutex_init(&queues[i].lock, NULL);
        pthread_cond_init(&queues[i].changed, NULL);
    }
}

static void open_queues(void) {
    start_afresh();
#ifndef _WIN32
    pthread_atfork(NULL, NULL, start_afresh);
#endif
}

static wait_queue *lock_queue(const eventcount *e) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, open_queues);
    wait_queue *queue = &queues[(uintptr_t)e / sizeof *e % QUEUES];
    pthread_mutex_lock(&queue->lock);
    return queue;
}

static void sleep_while(eventcount *e, uint32_t word) {
    wait_queue *queue = lock_queue(e);
    while (atomic_load(&e->word) == word)
        pthread_cond_wait(&queue->changed, &queue->lock);
    pthread_mutex_unlock(&queue->lock);
}

static void wake_all(eventcount *e) {
    wait_queue *queue = lock_queue(e);
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->lock);
}

#endif

void vqsort_notify(eventcount *e) {
    if (atomic_fetch_add(&e->word, ONE_EVENT) & ASLEEP) {
        atomic_fetch_and(&e->word, ~(uint32_t)ASLEEP);
        wake_all(e);
    }
}

void vqsort_await_event(eventcount *e, uint32_t seen, size_t threads) {
    for (unsigned i = 0; i < PAUSES * wake_up_rounds(threads); i++) {
        if (event_count(e) != seen)
            return;
        cpu_pause();
    }
    for (uint32_t word; (word = atomic_fetch_or(&e->word, ASLEEP)) >> 1 == seen;)
        sleep_while(e, word | ASLEEP);
}
