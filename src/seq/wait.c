#include "seq/wait.h"

#include "simd/pause.h"

enum {
    ASLEEP = 1,
    ONE_RING = 2,
    /* About 100 microseconds, which is what it takes to put a thread to sleep and wake it. */
    PAUSES = 4096,
};

#if defined(__linux__)

#include <limits.h>
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

static void sleep_while(bell *b, uint32_t word) {
    syscall(SYS_futex, &b->word, FUTEX_WAIT_PRIVATE, word, NULL, NULL, 0);
}

static void wake_all(bell *b) {
    syscall(SYS_futex, &b->word, FUTEX_WAKE_PRIVATE, INT_MAX, NULL, NULL, 0);
}

#elif defined(__wasi__)

/* There is no other thread to wait for. */
static void sleep_while(bell *b, uint32_t word) {
    (void)b, (void)word;
}

static void wake_all(bell *b) {
    (void)b;
}

#else

#include <pthread.h>

/* All bells share these. A sleeper that another bell wakes goes back to sleep. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t rung = PTHREAD_COND_INITIALIZER;

static void start_afresh(void) {
    pthread_mutex_init(&lock, NULL);
    pthread_cond_init(&rung, NULL);
}

__attribute__((constructor)) static void watch_forks(void) {
    pthread_atfork(NULL, NULL, start_afresh);
}

static void sleep_while(bell *b, uint32_t word) {
    pthread_mutex_lock(&lock);
    while (atomic_load(&b->word) == word)
        pthread_cond_wait(&rung, &lock);
    pthread_mutex_unlock(&lock);
}

static void wake_all(bell *b) {
    (void)b;
    pthread_mutex_lock(&lock);
    pthread_cond_broadcast(&rung);
    pthread_mutex_unlock(&lock);
}

#endif

void vqsort_ring(bell *b) {
    if (atomic_fetch_add(&b->word, ONE_RING) & ASLEEP) {
        atomic_fetch_and(&b->word, ~(uint32_t)ASLEEP);
        wake_all(b);
    }
}

void vqsort_await_ring(bell *b, uint32_t heard, size_t threads) {
    for (unsigned i = 0; i < PAUSES * wake_up_rounds(threads); i++) {
        if (listen_to(b) != heard)
            return;
        cpu_pause();
    }
    for (uint32_t word; (word = atomic_fetch_or(&b->word, ASLEEP)) >> 1 == heard;)
        sleep_while(b, word | ASLEEP);
}
