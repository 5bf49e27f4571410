/* The range is cut where the sample expects the boundary, and each piece on the left is partitioned
 * against one on the right. So only what the sample misjudged is left to exchange. */
#include "par/routes/halving.h"

#include "par/call/pass.h"
#include "par/sort.h"
#include "par/step/step.h"
#include "seq/plan/aim.h"

/* Pieces i and `pairs` + i belong together. */
typedef struct {
    _Alignas(64) char sample[MAX_HALVING_SAMPLE * MAX_KEY_BYTES];
    size_t middles[2 * MAX_HALVING_PIECES]; /* where each piece's right keys start */
    /* The misplaced right keys, and left ones, in the pieces before each. */
    size_t misplaced[2][2 * MAX_HALVING_PIECES + 1];
    const job *work;
    interval range;
    const void *bound;
    bool lopsided;
    size_t pairs, expected, boundary;
} partition;

_Static_assert(sizeof(partition) <= HALVING_STATE_BYTES,
               "a partition fits its part of the route state");

static interval piece_at(const partition *p, size_t index) {
    return index < p->pairs
               ? share_of((interval){p->range.begin, p->expected}, index, p->pairs)
               : share_of((interval){p->expected, p->range.end}, index - p->pairs, p->pairs);
}

static void count_moves(worker *self, const partition *p, size_t n, unsigned directions) {
    count_pass(self, n, p->range.end - p->range.begin, p->work->array.width, directions);
}

static void partition_pair(worker *self, partition *p, size_t index) {
    const job *work = p->work;
    const interval own[] = {piece_at(p, index), piece_at(p, p->pairs + index)};
    interval rest[] = {own[0], own[1]};
    for (size_t side = 0; side < 2; side++) {
        const size_t n = own[side].end - own[side].begin;
        phase_begin(self, phase_of(p->work, VQSORT_PHASE_CLASSIFICATION), own[side].begin, n);
        if (side == 0)
            work->kernels->partition_ends(&work->array, &rest[0], &rest[1], p->bound, p->lopsided);
        p->middles[side * p->pairs + index] =
            work->kernels->partition_stored(&work->array, rest[side], p->bound, p->lopsided);
        count_moves(self, p, n, p->lopsided ? READ_ONLY : READ_AND_WRITE);
        phase_end(self);
        if (p->pairs > 1)
            self->tally.largest_stripe = max_size(self->tally.largest_stripe, n);
    }
}

static void partition_pairs(claim *c, void *p) {
    do
        partition_pair(&c->self->worker, p, c->turns.item);
    while (next_item(c));
}

/* A piece's right keys before the boundary, or its left keys after it. */
static interval misplaced_in(const partition *p, size_t index, bool lefts) {
    const interval own = piece_at(p, index);
    const size_t middle = p->middles[index];
    return lefts ? (interval){max_size(own.begin, p->boundary), max_size(middle, p->boundary)}
                 : (interval){min_size(middle, p->boundary), min_size(own.end, p->boundary)};
}

/* Returns how many pairs of keys have to be exchanged. */
static size_t find_boundary(worker *self, partition *p) {
    const size_t pieces = 2 * p->pairs;
    p->boundary = p->range.begin;
    for (size_t i = 0; i < pieces; i++)
        p->boundary += p->middles[i] - piece_at(p, i).begin;
    for (size_t lefts = 0; lefts < 2; lefts++) {
        p->misplaced[lefts][0] = 0;
        for (size_t i = 0; i < pieces; i++) {
            const interval run = misplaced_in(p, i, lefts);
            p->misplaced[lefts][i + 1] = p->misplaced[lefts][i] + run.end - run.begin;
        }
    }
    self->tally.work += 3 * pieces;
    return p->misplaced[0][pieces];
}

/* From the `skipped`-th misplaced key of one kind to the end of its piece's. */
static interval locate(const partition *p, bool lefts, size_t skipped) {
    const size_t index = last_at_most(p->misplaced[lefts], 2 * p->pairs, skipped);
    const interval run = misplaced_in(p, index, lefts);
    return (interval){run.begin + skipped - p->misplaced[lefts][index], run.end};
}

static void exchange(member *self, interval share, size_t index, void *context) {
    const partition *p = context;
    (void)index;
    while (share.begin < share.end) {
        const interval a = locate(p, false, share.begin), b = locate(p, true, share.begin);
        const size_t n =
            min_size(min_size(a.end - a.begin, b.end - b.begin), share.end - share.begin);
        p->work->kernels->mirror(&p->work->array, a.begin, b.begin, n);
        count_moves(&self->worker, p, 2 * n, READ_AND_WRITE);
        share.begin += n;
    }
}

/* Of p->range, of whose `sample` keys `below` are less than the bound. Returns the boundary. */
static size_t partition_at(member *self, partition *p, const void *bound, size_t below,
                           size_t sample) {
    p->bound = bound;
    p->lopsided = is_lopsided(below, sample);
    p->expected = p->range.begin + share_start(p->range.end - p->range.begin, below, sample);
    vqsort_share(self, &(loop_plan){.items = p->pairs, .body = partition_pairs, .context = p});
    const size_t misplaced = find_boundary(&self->worker, p);
    const size_t pieces = min_size(vqsort_pieces(&self->worker, p->work, 2 * misplaced), p->pairs);
    vqsort_pass(self, &(pass){phase_of(p->work, VQSORT_PHASE_PERMUTATION),
                              p->range,
                              {0, misplaced},
                              pieces,
                              exchange,
                              p,
                              0});
    return p->boundary;
}

static range_cut choose_cut(member *self, partition *p, task range, size_t sample) {
    range_cut chosen;
    vqsort_team_sample(self, p->work, range, sample, p->sample);
    phase_begin(&self->worker, phase_of(p->work, VQSORT_PHASE_SAMPLING), range.first, range.n);
    const size_t rank = aim_at(wanted_in(p->work, range), range.n, sample);
    self->worker.tally.work += p->work->kernels->choose_cut(p->sample, sample, rank, &chosen);
    phase_end(&self->worker);
    return chosen;
}

static bool is_sorted(member *self, const job *work, interval range) {
    const job part = part_of_job(work, range);
    return vqsort_team_is_sorted(self, &part);
}

bucket_list vqsort_halve(member *self, const job *work, task range, interval halves[2]) {
    const halving_plan plan = vqsort_plan_halving(&self->worker, work, range);
    const size_t end = range.first + range.n;
    bucket_list list = {halves, 0, 0, range.level > 0 ? range.level : 1, range.halvings + 1};
    partition *p = (partition *)self->space->route_state;
    p->work = work;
    p->range = (interval){range.first, end};
    p->pairs = plan.pieces;
    const range_cut c = choose_cut(self, p, range, plan.sample);
    if (c.one_value && is_sorted(self, work, p->range))
        return list;
    p->range.begin = partition_at(self, p, c.bounds[0], c.below[0], plan.sample);
    add_bucket(&list, work, (interval){range.first, p->range.begin});
    /* What lies between the two bounds is all one key. */
    if (c.count == 2 && job_wants(work, p->range.begin, end - p->range.begin))
        p->range.begin =
            partition_at(self, p, c.bounds[1], c.below[1] - c.below[0], plan.sample - c.below[0]);
    add_bucket(&list, work, p->range);
    return list;
}
