/* A team: threads that run one function together. A function that takes a team is collective: every
 * member calls it with the same arguments, unless it says otherwise. */
#ifndef VQSORT_PAR_TEAM_H
#define VQSORT_PAR_TEAM_H

#include "par/task_queue.h"
#include "seq/step.h"

/* The bounded memory of one thread. */
typedef struct {
    step_local local;
    step_shared shared; /* in use while this thread leads a step */
    task tasks[QUEUE_CAPACITY];
    /* The buckets of an argsort that this thread leads. They outlast the steps within them. */
    size_t entry_starts[MAX_BUCKETS + 1];
    digit_rule entry_rules[MAX_BUCKETS];
} thread_space;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): one cache line for each writer
typedef struct {
    worker worker;
    thread_space *space; /* use vqsort_space_of */
    bool space_asked;    /* a thread on its own allocates only when it needs to */
    int node;            /* the OS index of its NUMA node, or -1 without placement */
    /* Written by the owner before a barrier, and read by its team after. */
    union {
        uint64_t numbers[6];
        interval range;
    } shown;
    _Alignas(64) task_queue queue;
    _Alignas(64) _Atomic unsigned arrived; /* at which team's barrier, or 0 */
    /* The rest serves the team that this member leads. */
    _Alignas(64) _Atomic size_t producers; /* threads and tasks that may yet add tasks */
    _Atomic size_t next_chunk;
} member;

typedef struct {
    member *const *members;
    size_t size;
    size_t rank; /* of the calling thread; rank 0 leads */
} team;

static inline member *own_member(team t) {
    return t.members[t.rank];
}

static inline worker *own_worker(team t) {
    return &own_member(t)->worker;
}

/* Just the calling thread. */
static inline team team_of_one(team t) {
    return (team){t.members + t.rank, 1, 0};
}

/* The calling thread's equal share of [0, n). */
static inline interval own_share(team t, size_t n) {
    return (interval){share_start(n, t.rank, t.size), share_start(n, t.rank + 1, t.size)};
}

void vqsort_barrier(team t);
/* The sum over all members; *before, unless NULL, gets the sum over the lower ranks. */
uint64_t vqsort_team_sum(team t, uint64_t value, uint64_t *before);
key_extent vqsort_team_extent(team t, key_extent own);

/* A range that is too large for one thread, and the neighbours who take it on. */
typedef struct {
    team team;
    interval range;
} joint_range;

/* The members divide an array in rank order, and each names the large range, if any, that starts
 * before its share and reaches into it. Each range goes to the members whose shares it touches.
 * Returns the caller's ranges, at most two, in an order that keeps all teams busy at once. */
size_t vqsort_share_ranges(team t, interval crossing, joint_range own[2]);

#endif
