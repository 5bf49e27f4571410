/* One thread of a call: its place in the team, its account of the work, and its memory. */
#ifndef VQSORT_PAR_CALL_MEMBER_H
#define VQSORT_PAR_CALL_MEMBER_H

#include "par/step/phases.h"
#include "par/team/team.h"

enum {
    /* A step, or the state of a halving and of a search for strays. */
    ROUTE_STATE_BYTES = 416 * 1024,
    /* A list of the most buckets, and half as much again for the levels below. */
    ARENA_BYTES = 108 * 1024,
};

/* With its buffers, the bounded memory of one thread. */
typedef struct {
    /* Of the route that the thread leads at the moment. It does not outlast a loop that nests. */
    _Alignas(4096) char route_state[ROUTE_STATE_BYTES];
    /* A stack, for what does. */
    char arena[ARENA_BYTES];
    step_local local;
    loop_space loops;
} thread_space;

struct member {
    team_thread thread;
    worker worker;
    int node; /* the OS index of its NUMA node, or -1 without placement */
    size_t arena_used;
    /* A thread on its own allocates only when it needs to. Until then it has no space. */
    bool space_asked;
    thread_space *space;
    vqsort_workspace *own_workspace;
};

/* Runs a loop with whoever is idle. */
static inline void vqsort_share(member *self, const loop_plan *plan) {
    tally *own = &self->worker.tally;
    const uint64_t work_before = own->work;
    if (vqsort_run_loop(&self->thread, plan) && !self->thread.claim)
        own->shared_work += own->work - work_before;
}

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
    if (self->thread.team && !self->thread.claim)
        return (scratch){self->worker.buffers - self->worker.rank * BUFFER_BYTES,
                         self->worker.threads * BUFFER_BYTES};
    return (scratch){self->worker.buffers, BUFFER_BYTES};
}

#endif
