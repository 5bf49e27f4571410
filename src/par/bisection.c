#include "par/bisection.h"

#include "par/team/launch.h"
#include "seq/aim.h"

enum {
    /* Each doubling of the team takes another pass. */
    MAX_TEAM = 4,
    /* Nothing evens out the buckets later, so the splitter is taken from a large sample. */
    KEYS_PER_SAMPLE = 512,
    MIN_SAMPLE = 64,
    MAX_SAMPLE = 2048,
};

static bool can_bisect(const job *work) {
    return work->kernels->partition_stored;
}

bool vqsort_bisection_pays(team t, const job *work, task range) {
    return t.size <= MAX_TEAM && can_bisect(work) &&
           range.n / t.size <= vqsort_bucket_limit(own_worker(t), work);
}

static size_t sample_size(task range) {
    return clamp_size(range.n / KEYS_PER_SAMPLE, MIN_SAMPLE, MAX_SAMPLE);
}

typedef struct {
    _Alignas(MAX_KEY_BYTES) char bound[MAX_KEY_BYTES];
    size_t below; /* keys of the sample */
} splitter;

/* Near the key of this rank in a new sample. */
static splitter choose_splitter(team t, const job *work, task range, size_t rank) {
    const size_t size = sample_size(range), width = loaded_bytes(&work->array);
    splitter *chosen = (splitter *)t.members[0]->space->local.swap;
    char *sample = t.members[0]->space->local.buffers;
    worker *self = own_worker(t);
    /* The leader's buffers may still be in use. */
    vqsort_barrier(t);
    phase_begin(self, VQSORT_PHASE_SAMPLING, range.first, range.n);
    const interval share = own_share(t, size);
    vqsort_sample(self, work, range, share.end - share.begin, sample + share.begin * width);
    vqsort_barrier(t);
    if (t.rank == 0) {
        chosen->below = work->kernels->choose_bound(sample, size, rank, chosen->bound);
        count_serial(self, size * bit_width(size), t.size);
    }
    vqsort_barrier(t);
    phase_end(self);
    return *chosen;
}

/* The range is cut where the sample expects the boundary, and each thread partitions one piece of
 * each side against the other. So only what the sample misjudged is left to exchange. Thread r has
 * pieces r and t.size + r. */
typedef struct {
    team t;
    task range;
    size_t cut;
    size_t boundary;
} pieces;

static interval piece_at(const pieces *p, size_t index) {
    const bool right = index >= p->t.size;
    const size_t first = p->range.first + (right ? p->cut : 0);
    const interval own = own_share((team){p->t.members, p->t.size, index % p->t.size},
                                   right ? p->range.n - p->cut : p->cut);
    return (interval){first + own.begin, first + own.end};
}

/* Shows where each of the thread's pieces is divided. Returns how many keys went left. */
static size_t partition_pieces(const pieces *p, const job *work, const splitter *s) {
    const layout *array = &work->array;
    const bool lopsided = is_lopsided(s->below, sample_size(p->range));
    const interval own[] = {piece_at(p, p->t.rank), piece_at(p, p->t.size + p->t.rank)};
    interval rest[] = {own[0], own[1]};
    worker *self = own_worker(p->t);
    size_t left = 0, total = 0;
    for (size_t side = 0; side < 2; side++) {
        const size_t n = own[side].end - own[side].begin;
        phase_begin(self, VQSORT_PHASE_CLASSIFICATION, own[side].begin, n);
        if (side == 0)
            work->kernels->partition_ends(array, &rest[0], &rest[1], s->bound, lopsided);
        const size_t middle =
            work->kernels->partition_stored(array, rest[side], s->bound, lopsided);
        own_member(p->t)->shown.numbers[1 + side] = middle;
        count_pass(self, n, p->range.n, array->width, lopsided ? READ_ONLY : READ_AND_WRITE);
        phase_end(self);
        left += middle - own[side].begin;
        total += n;
    }
    self->tally.largest_stripe = max_size(self->tally.largest_stripe, total);
    return left;
}

/* A piece's right keys before the boundary, or its left keys after it. */
static interval misplaced_in(const pieces *p, size_t index, bool lefts) {
    const interval own = piece_at(p, index);
    const size_t middle =
        (size_t)p->t.members[index % p->t.size]->shown.numbers[1 + index / p->t.size];
    return lefts ? (interval){max_size(own.begin, p->boundary), max_size(middle, p->boundary)}
                 : (interval){min_size(middle, p->boundary), min_size(own.end, p->boundary)};
}

/* From the `skipped`-th misplaced key of one kind to the end of its piece's. */
static interval locate(const pieces *p, bool lefts, size_t skipped) {
    for (size_t index = 0;; index++) {
        const interval run = misplaced_in(p, index, lefts);
        if (skipped < run.end - run.begin)
            return (interval){run.begin + skipped, run.end};
        skipped -= run.end - run.begin;
    }
}

static void exchange_misplaced(const pieces *p, const job *work) {
    size_t misplaced = 0;
    for (size_t index = 0; index < 2 * p->t.size; index++) {
        const interval run = misplaced_in(p, index, false);
        misplaced += run.end - run.begin;
    }
    for (interval share = own_share(p->t, misplaced); share.begin < share.end;) {
        const interval a = locate(p, false, share.begin), b = locate(p, true, share.begin);
        const size_t n =
            min_size(min_size(a.end - a.begin, b.end - b.begin), share.end - share.begin);
        work->kernels->mirror(&work->array, a.begin, b.begin, n);
        count_pass(own_worker(p->t), 2 * n, p->range.n, work->array.width, READ_AND_WRITE);
        share.begin += n;
    }
}

/* Near the sample's key of this rank. Returns the two parts. */
static void partition_together(team t, const job *work, task range, size_t rank, task parts[2]) {
    const splitter s = choose_splitter(t, work, range, rank);
    pieces p = {t, range, share_start(range.n, s.below, sample_size(range)), 0};
    const size_t own_left = partition_pieces(&p, work, &s);
    phase_begin(own_worker(t), VQSORT_PHASE_PERMUTATION, range.first, range.n);
    const size_t left = (size_t)vqsort_team_sum(t, own_left, NULL);
    p.boundary = range.first + left;
    exchange_misplaced(&p, work);
    vqsort_barrier(t);
    phase_end(own_worker(t));
    parts[0] = (task){range.first, left, 1};
    parts[1] = (task){p.boundary, range.n - left, 1};
}

task vqsort_bisect(team t, const job *work, task range) {
    while (t.size > 1 && range.n > 0) {
        const size_t half = t.size / 2;
        task parts[2];
        partition_together(t, work, range, sample_size(range) * half / t.size, parts);
        range = parts[t.rank >= half];
        t = t.rank < half ? (team){t.members, half, t.rank}
                          : (team){t.members + half, t.size - half, t.rank - half};
    }
    return range;
}

task vqsort_narrow_down(team t, const job *work) {
    task range = {0, work->n, 0};
    while (can_bisect(work) && range.n >= own_worker(t)->options->base_case &&
           range.n * work->array.width >= vqsort_tuning.min_stripe_bytes) {
        const interval wanted = {work->want_begin - range.first, work->want_end - range.first};
        if (is_mostly_wanted(wanted, range.n))
            break;
        task parts[2];
        partition_together(t, work, range, aim_at(wanted, range.n, sample_size(range)), parts);
        const bool left_wanted = job_wants(work, parts[0].first, parts[0].n);
        if (left_wanted && job_wants(work, parts[1].first, parts[1].n))
            break;
        /* Frequent keys can stop the progress; a step gives them an equality bucket. */
        const bool progress = parts[left_wanted].n > range.n / 8;
        range = parts[!left_wanted];
        if (!progress)
            break;
    }
    return range;
}
