/* A team: the threads of one call. The calling thread leads, and runs the sort as ordinary
 * sequential code. The others help with the loops that it, or any of them, shares: see loop.h. */
#ifndef VQSORT_PAR_TEAM_H
#define VQSORT_PAR_TEAM_H

#include "par/team/loop.h"
#include "seq/step.h"

enum {
    /* A step, or the state of a halving and of a search for strays. */
    NOTES_BYTES = 416 * 1024,
    /* A list of the most buckets, and half as much again for the levels below. */
    ARENA_BYTES = 112 * 1024,
    /* Few, so that threads seldom meet when they fall idle. */
    RANKS_PER_LINE = PADDING_BYTES < 256 ? 16 : 32,
};

/* With its buffers, the bounded memory of one thread. */
typedef struct {
    /* For what the thread leads at the moment. They do not outlast a loop that nests. */
    _Alignas(4096) char notes[NOTES_BYTES];
    /* A stack, for what does. */
    char arena[ARENA_BYTES];
    step_local local;
    loop loops[MAX_OPEN_LOOPS];
    member *lenders[VQSORT_MAX_THREADS];
} thread_space;

typedef struct {
    _Alignas(PADDING_BYTES) _Atomic unsigned ranks; /* a bit for each */
} idle_set;

typedef struct {
    member *members; /* by rank */
    _Atomic bool dismissed;
    idle_set idle[VQSORT_MAX_THREADS / RANKS_PER_LINE];
} team;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): one cache line for each writer
struct member {
    worker worker;
    int node; /* the OS index of its NUMA node, or -1 without placement */
    size_t arena_used, lender_count;
    /* A thread on its own allocates only when it needs to. */
    bool space_asked;
    vqsort_workspace *own_workspace;

    claim *claim;                     /* the innermost that it works on */
    unsigned open_loops, known_loops; /* of its space's; the known ones are initialised */
    uint32_t epoch;                   /* of the loop that it opened last */
    size_t idle_cursor;

    /* Others read these. */
    _Alignas(PADDING_BYTES) team *team; /* NULL for a thread on its own */
    thread_space *space;                /* NULL until such a thread has acquired one */
    _Atomic unsigned offered;           /* a bit for each open loop that may have items left */
    _Atomic bool departed;
    _Alignas(PADDING_BYTES) _Atomic(const loop *)
        awaited; /* the loop of its own that it waits for, or NULL */
    _Atomic(loop *) lent_to;
    _Atomic uint32_t loan; /* the count of that slot's loans, when it lent its buffers */
    /* Others write these. */
    _Alignas(PADDING_BYTES) bell bell;
    _Atomic(loop *) invitation;
};

static inline size_t arena_left(const member *self) {
    return self->space ? ARENA_BYTES - self->arena_used : 0;
}

/* The caller has checked arena_left, and gives the memory back by restoring arena_used. */
static inline void *from_arena(member *self, size_t bytes) {
    void *memory = self->space->arena + self->arena_used;
    self->arena_used += divide_up(bytes, sizeof(uint64_t)) * sizeof(uint64_t);
    return memory;
}

/* Buffers that nobody else is using: outside all shared loops, those of the whole team. */
static inline scratch free_buffers(const member *self) {
    if (self->team && !self->claim)
        return (scratch){self->worker.buffers - self->worker.rank * BUFFER_BYTES,
                         self->worker.threads * BUFFER_BYTES};
    return (scratch){self->worker.buffers, BUFFER_BYTES};
}

#endif
