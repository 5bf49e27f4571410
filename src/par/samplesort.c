/* The samplesort's recursion. A bucket larger than a thread's fair share is split by the threads
 * whose stripes it touches. The others become tasks of the thread in whose stripe they start, and
 * so of the NUMA node where they lie; idle threads steal them. */
#include "par/bisection.h"
#include "par/sort.h"
#include "seq/wait.h"

typedef struct {
    team all;
    const job *work;
    size_t fair_share;
} schedule;

static bool needs_step(const schedule *plan, task bucket) {
    return bucket.n > vqsort_bucket_limit(own_worker(plan->all), plan->work) &&
           bucket.level < MAX_LEVELS && step_can_split(&plan->work->array, bucket.n);
}

static bool needs_team(const schedule *plan, task bucket) {
    return bucket.n > plan->fair_share && bucket.n >= own_worker(plan->all)->options->base_case &&
           bucket.level < MAX_LEVELS && step_can_split(&plan->work->array, bucket.n);
}

static void sort_bucket(const schedule *plan, task bucket) {
    member *self = own_member(plan->all);
    const job *work = plan->work;
    const bool needs_room =
        work->kernels->uses_scratch && work->kernels->uses_scratch(&work->array);
    const scratch room =
        scratch_of(self, needs_room ? min_size(bucket.n, work->want_end - work->want_begin) : 0);
    phase_begin(&self->worker, VQSORT_PHASE_BUCKETS, bucket.first, bucket.n);
    work->kernels->sort_bucket(&self->worker, work, bucket, room);
    phase_end(&self->worker);
}

static void together(team t, const step *s, void (*phase)(const step *)) {
    phase(s);
    vqsort_barrier(t);
}

static void by_leader(team t, const step *s, void (*phase)(const step *)) {
    if (t.rank == 0)
        phase(s);
    vqsort_barrier(t);
}

static void run_step(team t, const step *s) {
    const size_t first = s->range.first, n = s->range.n, own = stripe_start(s, t.rank);
    /* The leader may still be at work in another team. */
    vqsort_barrier(t);
    phase_begin(s->self, VQSORT_PHASE_SAMPLING, first, n);
    together(t, s, vqsort_draw_sample);
    by_leader(t, s, vqsort_choose_splitters);
    phase_end(s->self);

    phase_begin(s->self, VQSORT_PHASE_CLASSIFICATION, first + own,
                stripe_start(s, t.rank + 1) - own);
    together(t, s, vqsort_classify_stripe);
    phase_end(s->self);

    phase_begin(s->self, VQSORT_PHASE_PERMUTATION, first, n);
    together(t, s, vqsort_count_buckets);
    by_leader(t, s, vqsort_place_buckets);
    together(t, s, vqsort_move_empty_blocks);
    together(t, s, vqsort_permute_blocks);
    phase_end(s->self);

    phase_begin(s->self, VQSORT_PHASE_CLEANUP, first, n);
    together(t, s, vqsort_save_margin);
    together(t, s, vqsort_fill_margins);
    vqsort_fill_equality_buckets(s);
    phase_end(s->self);
    if (s->range.level >= s->self->tally.levels)
        s->self->tally.levels = s->range.level + 1;
}

static void add_task(const schedule *plan, task bucket) {
    member *self = own_member(plan->all), *leader = plan->all.members[0];
    const bool produces = needs_step(plan, bucket);
    atomic_fetch_add(&leader->producers, produces);
    if (vqsort_push_task(&self->queue, bucket))
        return;
    atomic_fetch_sub(&leader->producers, produces);
    sort_bucket(plan, bucket);
}

/* Queues the buckets that start in this thread's stripe. Returns the one, if any, that needs a team
 * and reaches into the stripe from an earlier one. */
static interval hand_out_buckets(const schedule *plan, const step *s) {
    const size_t begin = stripe_start(s, s->rank), end = stripe_start(s, s->rank + 1);
    interval crossing = {0, 0};
    /* Backwards, so that the owner takes them in ascending order. */
    for (size_t b = bucket_count(s); b-- > 0;) {
        const size_t start = s->shared->starts[b], n = s->shared->sizes[b];
        const task bucket = {s->range.first + start, n, s->range.level + 1};
        if (n < 2 || s->shared->classifier.equal[b] || !job_wants(plan->work, bucket.first, n))
            continue;
        const bool joint = needs_team(plan, bucket);
        if (joint && start < begin && begin < start + n)
            crossing = (interval){bucket.first, bucket.first + n};
        else if (begin <= start && start < end && !(joint && start + n > end))
            add_task(plan, bucket);
    }
    return crossing;
}

static void split_range(const schedule *plan, team t, task range) {
    thread_space *leader = t.members[0]->space;
    const step s = {.work = plan->work,
                    .range = range,
                    .threads = t.size,
                    .rank = t.rank,
                    .self = own_worker(t),
                    .local = &own_member(t)->space->local,
                    .shared = &leader->shared,
                    .sample = leader->local.buffers,
                    .block = block_elements(&plan->work->array)};
    run_step(t, &s);
    joint_range own[2];
    const size_t count = vqsort_share_ranges(t, hand_out_buckets(plan, &s), own);
    for (const joint_range *j = own; j < own + count; j++)
        split_range(plan, j->team,
                    (task){j->range.begin, j->range.end - j->range.begin, range.level + 1});
}

/* From this thread's own queue, then from those on its node, then from any. */
static bool find_task(team t, task *bucket) {
    member *self = own_member(t);
    if (vqsort_pop_task(&self->queue, true, bucket))
        return true;
    for (int remote = 0; remote < 2; remote++) {
        for (size_t i = 1; i < t.size; i++) {
            member *victim = t.members[(t.rank + i) % t.size];
            if ((victim->node != self->node) == remote &&
                vqsort_pop_task(&victim->queue, false, bucket))
                return true;
        }
    }
    return false;
}

static void note_task(const schedule *plan, task bucket) {
    tally *own = &own_worker(plan->all)->tally;
    own->largest_task = max_size(own->largest_task, bucket.n);
}

static void work_off_tasks(const schedule *plan) {
    _Atomic size_t *producers = &plan->all.members[0]->producers;
    for (unsigned rounds = 0;;) {
        const bool no_more_coming = atomic_load(producers) == 0;
        task bucket;
        if (!find_task(plan->all, &bucket)) {
            if (no_more_coming)
                return;
            vqsort_back_off(&rounds);
            continue;
        }
        rounds = 0;
        note_task(plan, bucket);
        if (needs_step(plan, bucket)) {
            split_range(plan, team_of_one(plan->all), bucket);
            atomic_fetch_sub(producers, 1);
        } else {
            sort_bucket(plan, bucket);
        }
    }
}

/* Whether a thread on its own should begin with a step. Few wanted ranks are found faster without.
 */
static bool starts_with_step(const schedule *plan, task whole) {
    const job *work = plan->work;
    whole.n = work->want_end - work->want_begin;
    return needs_step(plan, whole) && step_can_split(&work->array, work->n) &&
           vqsort_space_of(own_member(plan->all));
}

static void sort_range(team t, const job *work, task whole) {
    const schedule plan = {t, work, divide_up(whole.n, t.size)};
    if (t.size > 1 &&
        !(needs_team(&plan, whole) &&
          (whole.n == work->n || is_worth_sharing(t, whole.n, 0, work->array.width)))) {
        if (t.rank == 0)
            sort_range(team_of_one(t), work, whole);
    } else if (t.size == 1 && !starts_with_step(&plan, whole)) {
        note_task(&plan, whole);
        sort_bucket(&plan, whole);
    } else {
        if (t.rank == 0)
            atomic_store(&own_member(t)->producers, t.size);
        if (t.size > 1 && vqsort_bisection_pays(t, work, whole)) {
            const task own = vqsort_bisect(t, work, whole);
            if (own.n > 1 && job_wants(work, own.first, own.n))
                add_task(&plan, own);
        } else {
            split_range(&plan, t, whole);
        }
        atomic_fetch_sub(&t.members[0]->producers, 1);
        work_off_tasks(&plan);
    }
    vqsort_barrier(t);
}

void vqsort_samplesort(team t, const job *work) {
    sort_range(t, work, t.size > 1 ? vqsort_narrow_down(t, work) : (task){0, work->n, 0});
}
