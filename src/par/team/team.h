/* A team: the threads of one call. The calling thread leads, and runs ordinary sequential code. The
 * others help with the loops that it, or any of them, shares: see loop.h. */
#ifndef VQSORT_PAR_TEAM_TEAM_H
#define VQSORT_PAR_TEAM_TEAM_H

#include "par/team/eventcount.h"
#include "par/team/loop.h"
#include "vqsort.h"

/* Few, so that threads seldom meet when they fall idle. */
enum { RANKS_PER_LINE = PADDING_BYTES < 256 ? 16 : 32 };

/* What a thread needs in order to offer loops. It may start with any contents. */
typedef struct {
    loop loops[MAX_OPEN_LOOPS];
    member *participants[VQSORT_MAX_THREADS];
} loop_space;

typedef struct {
    _Alignas(PADDING_BYTES) _Atomic unsigned ranks; /* a bit for each */
} idle_set;

typedef struct {
    team_thread *threads[VQSORT_MAX_THREADS]; /* by rank */
    _Atomic bool dismissed;
    idle_set idle[VQSORT_MAX_THREADS / RANKS_PER_LINE];
} team;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): one cache line for each writer
struct team_thread {
    member *local;
    size_t rank, size; /* of the team */
    size_t participant_count;
    claim *claim;                     /* the innermost that it works on */
    unsigned open_loops, known_loops; /* of its space's; the known ones are initialised */
    uint32_t epoch;                   /* of the loop that it opened last */
    size_t idle_cursor;

    /* Others read these. */
    _Alignas(PADDING_BYTES) team *team; /* NULL for a thread on its own */
    loop_space *space;                  /* which needs none */
    _Atomic unsigned offered;           /* a bit for each open loop that may have items left */
    _Atomic bool departed;
    /* The loop of its own that it waits for, or NULL. */
    _Alignas(PADDING_BYTES) _Atomic(const loop *) awaited;
    _Atomic(loop *) reserved_by;
    _Atomic uint32_t reservation; /* that slot's count of releases, when it reserved this thread */
    /* Others write these. */
    _Alignas(PADDING_BYTES) eventcount wakeups;
    _Atomic(loop *) invitation;
};

#endif
