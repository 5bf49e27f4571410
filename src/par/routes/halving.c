/* The range is cut where the sample expects the boundary, and each piece on the left is partitioned
 * against one on the right. So only what the sample misjudged is left to exchange. */
#include "par/routes/halving.h"

#include "par/call/pass.h"
#include "par/routes/presorted.h"
#include "par/step/step.h"
#include "seq/plan/planner.h"

/* Pieces i and `pairs` + i belong together. */
typedef struct {
    _Alignas(64) char sample[(MAX_HALVING_SAMPLE + 1) * MAX_KEY_BYTES];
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
        phase_begin(self, activity_in(p->work, VQSORT_ROUTE_HALVING), own[side].begin, n);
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
    p->lopsided = is_lopsided(below, sample, 0);
    p->expected = p->range.begin + share_start(p->range.end - p->range.begin, below, sample);
    vqsort_share(self, &(loop_plan){.items = p->pairs, .body = partition_pairs, .context = p});
    const size_t misplaced = find_boundary(&self->worker, p);
    const size_t pieces = min_size(vqsort_pieces(&self->worker, p->work, 2 * misplaced), p->pairs);
    vqsort_pass(self, &(pass){activity_in(p->work, VQSORT_ROUTE_HALVING),
                              p->range,
                              {0, misplaced},
                              pieces,
                              exchange,
                              p,
                              0});
    return p->boundary;
}

static void probe_range(member *self, partition *p, task range, size_t sample, summary *out) {
    const activity doing = activity_in(p->work, VQSORT_ROUTE_HALVING);
    vqsort_team_sample(self, p->work, range, doing, sample, p->sample);
    phase_begin(&self->worker, doing, range.first, range.n);
    const size_t rank = aim_at(wanted_in(p->work, range), range.n, sample);
    self->worker.tally.work += p->work->kernels->summarize(p->sample, sample, rank, out);
    phase_end(&self->worker);
}

static bool is_sorted(member *self, const job *work, interval range) {
    const job part = part_of_job(work, range);
    return vqsort_team_is_sorted(self, &part);
}

void vqsort_halve(member *self, const job *work, task range, bucket_list *buckets) {
    const halving_sizes sizes = vqsort_size_halving(&self->worker, work, range);
    const size_t end = range.first + range.n;
    partition *p = (partition *)self->space->route_state;
    p->work = work;
    p->range = (interval){range.first, end};
    p->pairs = sizes.pieces;
    summary s;
    probe_range(self, p, range, sizes.sample, &s);
    if (s.distinct == 1 && work->routes & ROUTE(SORTED) && is_sorted(self, work, p->range))
        return;
    buckets->whole = range;
    buckets->whole.halvings++;
    add_bucket(buckets, &work->array, range.first, NULL, false);
    const bool three_ways = is_dominant(&s) && !s.pivot_is_last;
    const loaded_key *bound = !three_ways && ties_go_left(&s) ? &s.after_pivot : &s.pivot;
    const size_t below = three_ways ? s.ties.begin : left_of_cut(&s);
    p->range.begin = partition_at(self, p, bound, below, s.size);
    const bool goes_on = three_ways && job_wants(work, p->range.begin, end - p->range.begin);
    add_bucket(buckets, &work->array, p->range.begin, bound, goes_on);
    if (goes_on)
        add_bucket(buckets, &work->array,
                   partition_at(self, p, &s.after_pivot, size_of(s.ties), s.size - below),
                   &s.after_pivot, false);
}
