#include "seq/wait.h"

#include <sched.h>
#include <time.h>

#include "seq/numbers.h"

enum {
    SPINS = 256,  /* about the time that a block takes to copy */
    YIELDS = 512, /* a few hundred microseconds: less than that is not worth a timer */
    /* Sleeps grow with the time waited, so that many waiters on few cores stay cheap. */
    SLEEP_STEP_NS = 20000,
    MAX_SLEEP_NS = 2000000,
};

void vqsort_back_off(unsigned *rounds) {
    const unsigned round = (*rounds)++;
    if (round < SPINS)
        return;
    if (round < SPINS + YIELDS) {
        sched_yield();
        return;
    }
    const size_t steps = min_size(round - (SPINS + YIELDS) + 1, MAX_SLEEP_NS / SLEEP_STEP_NS);
    const struct timespec pause = {.tv_nsec = (long)steps * SLEEP_STEP_NS};
    nanosleep(&pause, NULL);
}
