/* A modelled machine with any number of cores. Each thread is a fiber with a clock of its own, and
 * the one whose clock is earliest runs. A clock advances by the work that the library counts, and
 * by the costs below. One unit is one key through one pass, which takes about a nanosecond. */
#ifndef BENCH_SIMULATE_MACHINE_H
#define BENCH_SIMULATE_MACHINE_H

#include <vqsort.h>

enum {
    /* Writing a line that another core has used. Such writes queue up, and reads queue behind them.
     */
    CONTENDED_ATOMIC_COST = 100,
    OWN_ATOMIC_COST = 10,
    /* Reading a line that another core has written since. */
    REMOTE_READ_COST = 50,
    /* The thread runtime's, at the start of a call and at its end. The team's own barriers cost
     * what their atomics and wake-ups do. */
    BARRIER_COST = 5000,
    /* A thread that has waited longer than this, for each round of waking its team, is asleep. */
    PAUSE_LIMIT = 100000,
    WAKE_UP_DELAY = 20000,
    WAKE_UP_CALL_COST = 2000,
};

/* When a loop for the whole team starts. */
typedef struct {
    uint64_t time, work, serial_work; /* so far */
    size_t items;
} moment;

enum { MAX_MOMENTS = 64 };

typedef struct {
    uint64_t time;          /* of the whole call */
    uint64_t longest_piece; /* the most work between two looks at shared state */
    uint64_t hottest_line;  /* the most atomic writes to one */
    size_t barriers;        /* loops that the whole team waited for */
    moment loops[MAX_MOMENTS];
} model_result;

/* For the next call, which must be given this workspace, with placement off. The first `slow`
 * threads, the leader among them, work at half speed. */
void start_model(vqsort_workspace *workspace, size_t slow);
/* The time is 0 if the call started no team. */
model_result end_model(void);

#endif
