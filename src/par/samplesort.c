/* The samplesort's recursion. seq/plan/shares.c says which way each range goes, and the parts are
 * offered to the team as a loop. */
#include "par/call/workspace.h"
#include "par/routes/halving.h"
#include "par/sort.h"
#include "par/step/step.h"

static void sort_range(member *self, const job *work, task range);

static VQ_NOINLINE void finish_alone(member *self, const job *work, task bucket) {
    const interval wanted = wanted_in(work, bucket);
    const bool needs_room =
        work->kernels->uses_scratch && work->kernels->uses_scratch(&work->array);
    const scratch room =
        work->of_strays ? NO_SCRATCH
                        : vqsort_acquire_scratch(self, needs_room ? wanted.end - wanted.begin : 0);
    tally *own = &self->worker.tally;
    own->largest_task = max_size(own->largest_task, bucket.n);
    phase_begin(&self->worker, phase_of(work, VQSORT_PHASE_BUCKETS), bucket.first, bucket.n);
    work->kernels->sort_bucket(&self->worker, work, bucket, room);
    phase_end(&self->worker);
}

typedef struct {
    const job *work;
    bucket_list buckets;
} parts;

static void sort_parts(claim *c, void *context) {
    const parts *p = context;
    do {
        const interval range = p->buckets.ranges[c->turns.item];
        sort_range(
            c->self, p->work,
            (task){range.begin, range.end - range.begin, p->buckets.level, p->buckets.halvings});
    } while (next_item(c));
}

static VQ_NOINLINE way choose_way(member *self, const job *work, task range) {
    const way chosen = vqsort_way(&self->worker, work, range, vqsort_backlog(&self->thread));
    if (chosen == TAKE_STEP && !(vqsort_acquire_space(self) && vqsort_step_fits(self)))
        return FINISH_ALONE;
    return chosen;
}

/* In the arena, if it differs. */
static const job *job_for_parts(member *self, const job *work, task range, size_t left) {
    const size_t demand = vqsort_demand_after(&self->worker, work, range, left);
    if (demand >= work->demand || arena_left(self) < sizeof *work)
        return work;
    job *rest = memcpy(from_arena(self, sizeof *work), work, sizeof *work);
    rest->demand = demand;
    return rest;
}

VQ_INLINE void split_and_sort(member *self, const job *work, task range, way chosen) {
    const size_t arena_used = self->arena_used;
    interval halves[2];
    parts p = {work, chosen == HALVE ? vqsort_halve(self, work, range, halves)
                                     : vqsort_step(self, work, range)};
    const size_t count = p.buckets.count, threads = vqsort_threads_for(&self->worker, work, range);
    p.work = job_for_parts(self, work, range, p.buckets.elements);
    if (count > 0)
        vqsort_share(self, &(loop_plan){.items = count,
                                        .body = sort_parts,
                                        .context = &p,
                                        .nests = p.buckets.elements / count / threads + 1});
    self->arena_used = arena_used;
}

static size_t ranks_before(const rank_list *ranks, size_t at) {
    return at > ranks->at[0] ? last_at_most(ranks->at, ranks->count, at - 1) + 1 : 0;
}

/* The range gets the job's threads in proportion to its ranks. */
static VQ_NOINLINE void select_ranks(member *self, const job *work, task range) {
    const rank_list *ranks = work->ranks;
    const size_t first = ranks_before(ranks, range.first),
                 count = ranks_before(ranks, range.first + range.n) - first;
    if (count == 0)
        return;
    job part = *work;
    want_ranks(&part, ranks->at[first], ranks->at[first + count - 1] + 1);
    part.demand *= min_size(ranks->count / count, SIZE_MAX / 2 / part.demand);
    const way chosen = vqsort_way_to_ranks(&self->worker, &part, range, count);
    if (chosen != FINISH_ALONE && vqsort_acquire_space(self)) {
        split_and_sort(self, &part, range, vqsort_step_fits(self) ? chosen : HALVE);
    } else {
        part.ranks = NULL;
        sort_range(self, &part, range);
    }
}

static void sort_range(member *self, const job *work, task range) {
    if (work->ranks) {
        select_ranks(self, work, range);
        return;
    }
    const way chosen = choose_way(self, work, range);
    if (chosen == FINISH_ALONE)
        finish_alone(self, work, range);
    else
        split_and_sort(self, work, range, chosen);
}

void vqsort_samplesort(member *self, const job *work) {
    sort_range(self, work, (task){.n = work->n});
}
