/* An eventcount, for waiting on a futex. A waiter reads the count, checks its condition, and then
 * awaits the next event. Whoever changes the condition notifies afterwards, so none is missed. */
#ifndef VQSORT_PAR_TEAM_EVENTCOUNT_H
#define VQSORT_PAR_TEAM_EVENTCOUNT_H

#include <stdatomic.h>

#include "seq/numbers.h"

/* Starts zeroed. */
typedef struct {
    _Atomic uint32_t word; /* twice the events so far, plus 1 if a thread may be asleep */
} eventcount;

static inline uint32_t event_count(eventcount *e) {
    return atomic_load(&e->word) >> 1;
}

void vqsort_notify(eventcount *e);

/* Returns once the count differs from `seen`. Pauses for about as long as it would take to wake a
 * team of so many threads, and then sleeps. */
void vqsort_await_event(eventcount *e, uint32_t seen, size_t threads);

/* Sleepers wake each other in a tree, each this many, since every wake-up is a system call. */
enum { FAN_OUT = 4 };

static inline unsigned wake_up_rounds(size_t threads) {
    return (bit_width(threads) + 1) / bit_width(FAN_OUT - 1);
}

#endif
