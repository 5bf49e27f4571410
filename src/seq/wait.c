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
#include <sys/syscall.h>
#include <unistd.h>

/* From <linux/futex.h>, which a C library need not have. */
enum { FUTEX_WAIT_PRIVATE = 128, FUTEX_WAKE_PRIVATE = 129 };

static void sleep_while(bell *b, uint32_t word) {
    syscall(SYS_futex, &b->word, FUTEX_WAIT_PRIVATE, word, NULL, NULL, 0);
}

static void wake_all(bell *b) {
    syscall(SYS_futex, &b->word, FUTEX_WAKE_PRIVATE, INT_MAX, NULL, NULL, 0);
}

#elif !defined(VQ_HAS_THREADS)

/* There is no other thread to wait for. */
static void sleep_while(bell *b, uint32_t word) {
    (void)b, (void)word;
}

static void wake_all(bell *b) {
    (void)b;
}

#else

#include <pthread.h>

/* Bells share these by their addresses. A sleeper that another bell wakes goes back to sleep. */
enum { ROOMS = 61 };

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t rung;
} waiting_room;

static waiting_room rooms[ROOMS];

static void start_afresh(void) {
    for (size_t i = 0; i < ROOMS; i++) {
        pthread_mutex_init(&rooms[i].lock, NULL);
        pthread_cond_init(&rooms[i].rung, NULL);
    }
}

static void open_rooms(void) {
    start_afresh();
#ifndef _WIN32
    pthread_atfork(NULL, NULL, start_afresh);
#endif
}

static waiting_room *enter_room(const bell *b) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, open_rooms);
    waiting_room *room = &rooms[(uintptr_t)b / sizeof *b % ROOMS];
    pthread_mutex_lock(&room->lock);
    return room;
}

static void sleep_while(bell *b, uint32_t word) {
    waiting_room *room = enter_room(b);
    while (atomic_load(&b->word) == word)
        pthread_cond_wait(&room->rung, &room->lock);
    pthread_mutex_unlock(&room->lock);
}

static void wake_all(bell *b) {
    waiting_room *room = enter_room(b);
    pthread_cond_broadcast(&room->rung);
    pthread_mutex_unlock(&room->lock);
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
