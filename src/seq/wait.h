/* Waiting for another thread. A waiter listens to a bell, checks its condition, and then awaits a
 * ring. Whoever changes the condition rings afterwards, so no change is missed. */
#ifndef VQSORT_SEQ_WAIT_H
#define VQSORT_SEQ_WAIT_H

#include <stdatomic.h>

#include "seq/numbers.h"

/* Starts zeroed. */
typedef struct {
    _Atomic uint32_t word; /* twice the rings so far, plus 1 if a thread may be asleep */
} bell;

/* How often it has rung. */
static inline uint32_t listen_to(bell *b) {
    return atomic_load(&b->word) >> 1;
}

void vqsort_ring(bell *b);

/* Returns once the count differs from `heard`. Pauses for about as long as it would take to wake a
 * team of so many threads, and then sleeps. */
void vqsort_await_ring(bell *b, uint32_t heard, size_t threads);

/* Sleepers wake each other in a tree, each this many, since every wake-up is a system call. */
enum { FAN_OUT = 4 };

static inline unsigned wake_up_rounds(size_t threads) {
    return (bit_width(threads) + 1) / bit_width(FAN_OUT - 1);
}

#endif
