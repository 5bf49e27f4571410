/* Stands in for the library's thread runtime and its bells. */
#include "simulate/machine.h"

#include <stdlib.h>
#include <ucontext.h>

#include "cli/fail.h"
#include "par/call/workspace.h"
#include "par/team/threads.h"
#include "simulate/hooks.h"
#include "simulate/lines.h"

enum {
    STACK_BYTES = 512 * 1024,
    /* A fiber may run this far ahead of the others, which saves most switches. */
    SLACK = REMOTE_READ_COST,
};

typedef struct {
    ucontext_t context;
    uint64_t clock;
    uint64_t work; /* that the clock has been charged for */
    const eventcount *awaited;
    char *stack;
} fiber;

static struct {
    vqsort_workspace *workspace;
    size_t slow, size, finished;
    region_body body;
    void *argument;
    ucontext_t caller;
    fiber *fibers, *running;          /* which is NULL outside a region */
    fiber *ready[VQSORT_MAX_THREADS]; /* a heap, the earliest first */
    size_t ready_count;
    model_result result;
} model;

static void make_ready(fiber *f) {
    size_t at = model.ready_count++;
    for (; at > 0 && f->clock < model.ready[(at - 1) / 2]->clock; at = (at - 1) / 2)
        model.ready[at] = model.ready[(at - 1) / 2];
    model.ready[at] = f;
}

static fiber *take_earliest(void) {
    fiber *earliest = model.ready[0], *last = model.ready[--model.ready_count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < model.ready_count; at = child) {
        child += child + 1 < model.ready_count &&
                 model.ready[child + 1]->clock < model.ready[child]->clock;
        if (last->clock <= model.ready[child]->clock)
            break;
        model.ready[at] = model.ready[child];
    }
    model.ready[at] = last;
    return earliest;
}

static void run_another(ucontext_t *own) {
    if (model.ready_count == 0 && model.finished < model.size)
        fail("deadlock: %zu threads wait for ever", model.size - model.finished);
    fiber *const self = model.running;
    model.running = model.ready_count > 0 ? take_earliest() : NULL;
    swapcontext(own, model.running ? &model.running->context : &model.caller);
    model.running = self;
}

static size_t running_rank(void) {
    return (size_t)(model.running - model.fibers);
}

/* Charges the work since the last time, and lets those go first who are then earlier. */
static void catch_up(void) {
    fiber *self = model.running;
    const uint64_t work = model.workspace->members[running_rank()].worker.tally.work - self->work;
    self->work += work;
    self->clock += running_rank() < model.slow ? 2 * work : work;
    if (work > model.result.longest_piece)
        model.result.longest_piece = work;
    if (model.ready_count > 0 && model.ready[0]->clock + SLACK < self->clock) {
        make_ready(self);
        run_another(&self->context);
    }
}

/* The leader's flag changes when a loop is offered, and when it has no item left. */
static void note_offer(const member *leader) {
    if (atomic_load_explicit(&leader->thread.offered, memory_order_relaxed))
        return;
    model_result *r = &model.result;
    uint64_t work = 0;
    for (size_t rank = 0; rank < model.size; rank++)
        work += model.fibers[rank].work;
    if (r->barriers < MAX_MOMENTS)
        r->loops[r->barriers] =
            (moment){model.running->clock, work,
                     leader->worker.tally.work - leader->worker.tally.shared_work,
                     leader->space->loops.loops->plan.items};
    r->barriers++;
}

void model_read(const volatile void *address) {
    if (!model.running)
        return;
    catch_up();
    model.running->clock = read_line(address, running_rank(), model.running->clock);
}

void model_write(const volatile void *address) {
    if (!model.running)
        return;
    catch_up();
    const member *leader = model.workspace->members;
    if (address == &leader->thread.offered && !leader->thread.claim)
        note_offer(leader);
    model.running->clock = write_line(address, running_rank(), model.running->clock);
}

void vqsort_notify(eventcount *b) {
    atomic_fetch_add(&b->word, 2);
    if (!model.running)
        return;
    const uint64_t now = model.running->clock;
    for (fiber *f = model.fibers; f < model.fibers + model.size; f++) {
        if (f->awaited != b)
            continue;
        const bool asleep = now > f->clock + (uint64_t)PAUSE_LIMIT * wake_up_rounds(model.size);
        model.running->clock += asleep ? WAKE_UP_CALL_COST : 0;
        if (now > f->clock)
            f->clock = asleep ? model.running->clock + WAKE_UP_DELAY : now;
        f->awaited = NULL;
        make_ready(f);
    }
}

void vqsort_await_event(eventcount *b, uint32_t seen, size_t threads) {
    (void)threads;
    while (atomic_load(&b->word) >> 1 == seen) {
        model.running->awaited = b;
        run_another(&model.running->context);
    }
}

static void run_fiber(void) {
    model.body(running_rank(), model.size, model.argument);
    catch_up();
    if (model.running->clock + BARRIER_COST > model.result.time)
        model.result.time = model.running->clock + BARRIER_COST;
    model.finished++;
    run_another(&model.running->context);
}

static void start_fiber(fiber *f) {
    *f = (fiber){.clock = BARRIER_COST, .stack = allocate(STACK_BYTES, 1)};
    getcontext(&f->context);
    f->context.uc_stack = (stack_t){.ss_sp = f->stack, .ss_size = STACK_BYTES};
    makecontext(&f->context, run_fiber, 0);
    make_ready(f);
}

size_t vqsort_usable_threads(size_t asked, size_t most) {
    return min_size(asked, most);
}

bool vqsort_is_nested(void) {
    return false;
}

bool vqsort_run_region(size_t threads, size_t usable, region_body body, void *argument) {
    (void)usable;
    model.size = threads;
    model.body = body;
    model.argument = argument;
    model.fibers = allocate(threads, sizeof *model.fibers);
    for (size_t rank = 0; rank < threads; rank++)
        start_fiber(&model.fibers[rank]);
    run_another(&model.caller);
    for (size_t rank = 0; rank < threads; rank++)
        free(model.fibers[rank].stack);
    free(model.fibers);
    return true;
}

void start_model(vqsort_workspace *workspace, size_t slow) {
    memset(&model, 0, sizeof model);
    model.workspace = workspace;
    model.slow = slow;
}

model_result end_model(void) {
    model.result.hottest_line = forget_lines();
    return model.result;
}
