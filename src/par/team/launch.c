#include "par/team/launch.h"

#include "par/machine/topology.h"
#include "par/team/statistics.h"
#include "par/team/threads.h"
#include "par/team/workspace.h"
#include "seq/random.h"

typedef struct {
    const call *c;
    vqsort_workspace *workspace;
    uint64_t seed;
    size_t cache_bytes;
    size_t size; /* of the team that ran */
} launch;

static void give_space(member *self, thread_space *space) {
    self->space = space;
    self->queue.ring = space->tasks;
    self->worker.event.buffers = space->local.buffers;
}

static void start_member(member *self, const launch *l, size_t rank) {
    const vqsort_options *options = l->c->options;
    uint64_t stream = l->seed + rank;
    *self = (member){.node = -1,
                     .worker = {.options = options,
                                .cache_bytes = l->cache_bytes,
                                .random = random_next(&stream),
                                .watched = options->stats || options->observer,
                                .event = {.thread = (int)rank}}};
}

/* A member on its own, and the workspace that it may come to allocate. */
typedef struct {
    member member;
    vqsort_workspace *allocated;
} loner;

thread_space *vqsort_space_of(member *self) {
    if (!self->space && !self->space_asked) {
        self->space_asked = true;
        loner *alone = (loner *)self;
        alone->allocated = vqsort_allocate_workspace(1);
        if (alone->allocated)
            give_space(self, &alone->allocated->slots[0].space);
    }
    return self->space;
}

static void run_alone(const launch *l) {
    loner alone;
    alone.allocated = NULL;
    start_member(&alone.member, l, 0);
    alone.member.worker.alone = true;
    if (l->c->options->workspace)
        give_space(&alone.member, &l->c->options->workspace->slots[0].space);
    member *const members[] = {&alone.member};
    l->c->body((team){members, 1, 0}, l->c->argument);
    vqsort_report_statistics(l->c->options->stats, members, 1);
    if (alone.allocated)
        vqsort_free_workspace(alone.allocated);
}

static void run_member(region *r, size_t index, size_t size, void *argument) {
    launch *l = argument;
    const call *c = l->c;
    thread_slot *slot = &l->workspace->slots[index];
    const vqsort_placement mode = c->options->placement;
    placement *p = mode == VQSORT_PLACEMENT_OFF || size == 1 ? NULL : l->workspace->placement;
    position own = {index, -1};
    if (p)
        own = vqsort_take_position(p, &(arrival){r, index, size, c->data, c->bytes,
                                                 mode == VQSORT_PLACEMENT_MIGRATE, slot,
                                                 sizeof *slot});
    start_member(&slot->member, l, own.rank);
    slot->member.node = own.node;
    give_space(&slot->member, &slot->space);
    l->workspace->members[own.rank] = &slot->member;
    if (index == 0)
        l->size = size;
    vqsort_region_barrier(r);
    c->body((team){l->workspace->members, size, own.rank}, c->argument);
    if (p)
        vqsort_leave_position(p, index);
}

static size_t usable_threads(const vqsort_options *options) {
    const size_t most = options->workspace ? options->workspace->threads : VQSORT_MAX_THREADS;
    const size_t asked = options->workspace && !options->threads ? most : (size_t)options->threads;
    return asked == 1 || most == 1 ? 1 : vqsort_usable_threads(asked, most);
}

static size_t cache_bytes_for(const call *c) {
    if (vqsort_tuning.cache_bytes)
        return vqsort_tuning.cache_bytes;
    /* A small array is one bucket in any cache, and must not wait for the topology. */
    return c->effort < 2 * vqsort_tuning.min_stripe_bytes ? DEFAULT_CACHE_BYTES
                                                          : vqsort_cache_bytes();
}

static uint64_t seed_for(const call *c) {
    /* So that sorting the same array again does not sample the same places. */
    static _Thread_local uint64_t calls;
    if (c->options->seed)
        return c->options->seed;
    return vqsort_secret_seed(c->data) + (c->bytes > DEFAULT_CACHE_BYTES ? random_next(&calls) : 0);
}

void vqsort_launch(const call *c) {
    launch l = {c, c->options->workspace, seed_for(c), cache_bytes_for(c), 0};
    const size_t worth = c->effort / vqsort_tuning.min_stripe_bytes;
    const size_t usable = worth < 2 ? 1 : usable_threads(c->options);
    size_t threads = min_size(worth, usable);
    while (threads > 1 && !l.workspace) {
        l.workspace = vqsort_allocate_workspace(threads);
        threads = l.workspace ? threads : threads / 2;
    }
    if (threads > 1 && vqsort_run_region(threads, usable, run_member, &l))
        vqsort_report_statistics(c->options->stats, l.workspace->members, l.size);
    else
        run_alone(&l);
    if (l.workspace != c->options->workspace)
        vqsort_free_workspace(l.workspace);
}
