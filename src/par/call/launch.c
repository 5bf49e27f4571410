#include "par/call/launch.h"

#include "par/call/statistics.h"
#include "par/call/workspace.h"
#include "par/machine/cache.h"
#include "par/machine/cpus.h"
#include "par/machine/diagnostics.h"
#include "par/team/threads.h"
#include "seq/random.h"

typedef struct {
    const call *c;
    vqsort_workspace *workspace;
    uint64_t seed;
    size_t cache_bytes;
    const char *unplaced; /* why the team is not placed, or NULL */
    placement *placement; /* NULL if it is not */
    bool nested;
    int leader_cpu; /* that its helpers keep clear of, or -1 */
    member *leader; /* of the team that ran */
    _Atomic size_t arrivals;
    eventcount gate;
} launch;

static void start_member(member *self, const launch *l, size_t rank) {
    const vqsort_options *options = l->c->options;
    uint64_t stream = l->seed + rank;
    *self = (member){.thread = {.local = self, .rank = rank, .size = 1, .idle_cursor = rank},
                     .node = -1,
                     .worker = {.options = options,
                                .rank = rank,
                                .threads = 1,
                                .cache_bytes = l->cache_bytes,
                                .random = random_next(&stream),
                                .watched = options->stats || options->observer}};
}

static void run_alone(const launch *l) {
    member self;
    start_member(&self, l, 0);
    if (l->workspace)
        vqsort_give_space(&self, l->workspace);
    l->c->body(&self, l->c->argument);
    vqsort_report_statistics(l->c->options->stats, &self, &self, NULL);
    vqsort_return_workspace(self.own_workspace);
}

static void await_all(launch *l, size_t size) {
    const uint32_t seen = event_count(&l->gate);
    if (atomic_fetch_add(&l->arrivals, 1) % size == size - 1)
        vqsort_notify(&l->gate);
    else
        vqsort_await_event(&l->gate, seen, size);
}

/* The plan needs every thread's mask, so this is the one place where a team waits for all. */
static position take_position(launch *l, placement *p, size_t index, size_t size) {
    const call *c = l->c;
    const arrival self = {
        index,    size, c->data, c->bytes, c->options->placement == VQSORT_PLACEMENT_MIGRATE,
        l->nested};
    vqsort_look_around(p, &self);
    await_all(l, size);
    if (index == 0)
        vqsort_make_plan(p, &self);
    await_all(l, size);
    const rank_memory memory[] = {{(char *)l->workspace->spaces, sizeof(thread_space)},
                                  {l->workspace->buffers, BUFFER_BYTES}};
    const position own = vqsort_take_position(p, &self, memory, sizeof memory / sizeof *memory);
    /* The leader writes to the buffers of others, which may still be moving. */
    await_all(l, size);
    return own;
}

static void run_member(size_t index, size_t size, void *argument) {
    launch *l = argument;
    const call *c = l->c;
    placement *p = size > 1 ? l->placement : NULL;
    const position own = p ? take_position(l, p, index, size) : (position){index, -1};
    member *self = &l->workspace->members[own.rank];
    self->worker.threads = self->thread.size = size;
    self->node = own.node;
    if (index == 0) {
        l->leader = self;
        c->body(self, c->argument);
        vqsort_dismiss(&self->thread);
    } else {
        /* In a virtual machine Linux often wakes a thread on its waker's CPU, and leaves it there
         * for longer than a sort takes. */
        vqsort_make_way(l->leader_cpu, (int)size);
        vqsort_serve(&self->thread);
    }
    if (p)
        vqsort_leave_position(p, index);
}

/* The members are ready before any thread starts, so none has to wait for another. */
static bool run_team(launch *l, size_t threads, size_t usable) {
    vqsort_workspace *w = l->workspace;
    atomic_init(&w->team.dismissed, false);
    for (size_t rank = 0; rank < threads; rank++) {
        start_member(&w->members[rank], l, rank);
        vqsort_give_space(&w->members[rank], w);
        w->members[rank].thread.team = &w->team;
        w->team.threads[rank] = &w->members[rank].thread;
        atomic_init(&w->team.idle[rank / RANKS_PER_LINE].ranks, 0);
    }
    l->placement = l->unplaced ? NULL : w->placement;
    if (!l->unplaced && !l->placement)
        l->unplaced = "memory was short when the workspace was made";
    l->nested = l->placement && vqsort_is_nested();
    const bool may_move = l->c->options->placement != VQSORT_PLACEMENT_OFF;
    l->leader_cpu = may_move && !l->placement ? vqsort_current_cpu() : -1;
    if (!vqsort_run_region(threads, usable, run_member, l))
        return false;
    if (l->placement && l->leader->worker.threads > 1)
        l->unplaced = vqsort_placement_outcome(l->placement);
    if (l->unplaced)
        vqsort_log(LOG_DETAIL, "no NUMA placement", l->unplaced);
    vqsort_report_statistics(l->c->options->stats, w->members, l->leader, l->unplaced);
    return true;
}

static size_t usable_threads(const vqsort_options *options) {
    const size_t most = options->workspace ? options->workspace->threads : VQSORT_MAX_THREADS;
    const size_t asked = options->workspace && !options->threads ? most : (size_t)options->threads;
    return asked == 1 || most == 1 ? 1 : vqsort_usable_threads(asked, most);
}

static size_t cache_bytes_for(const call *c) {
    if (vqsort_tuning.cache_bytes)
        return vqsort_tuning.cache_bytes;
    /* A small array is one bucket in any cache, and must make no system call. */
    return c->effort < 2 * vqsort_tuning.min_stripe_bytes ? DEFAULT_CACHE_BYTES
                                                          : vqsort_cache_bytes();
}

static uint64_t seed_for(const call *c) {
    /* So that sorting the same array again does not sample the same places. */
    static _Atomic size_t calls;
    if (c->options->seed)
        return c->options->seed;
    uint64_t number = c->bytes > DEFAULT_CACHE_BYTES ? atomic_fetch_add(&calls, 1) : 0;
    return vqsort_secret_seed(c->data) + random_next(&number);
}

void vqsort_launch(const call *c) {
    launch l = {.c = c,
                .workspace = c->options->workspace,
                .seed = seed_for(c),
                .cache_bytes = cache_bytes_for(c)};
    const size_t worth = c->effort / vqsort_tuning.min_stripe_bytes;
    const size_t usable = worth < 2 ? 1 : usable_threads(c->options);
    size_t threads = min_size(worth, usable);
    if (threads > 1)
        l.unplaced = vqsort_placement_obstacle(c->options->placement);
    while (threads > 1 && !l.workspace) {
        l.workspace = vqsort_borrow_workspace(threads, !l.unplaced);
        threads = l.workspace ? threads : threads / 2;
    }
    if (threads < 2 || !run_team(&l, threads, usable))
        run_alone(&l);
    if (l.workspace != c->options->workspace)
        vqsort_return_workspace(l.workspace);
}
