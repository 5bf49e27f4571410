#include "par/bisection.h"

#include "seq/random.h"

enum {
    /* Each doubling of the team takes another pass. */
    MAX_TEAM = 4,
    /* Nothing evens out the buckets later, so the splitter is taken from a large sample. */
    KEYS_PER_SAMPLE = 512,
    MAX_SAMPLE = 2048,
};

bool vqsort_bisection_pays(team t, const job *work) {
    return t.size <= MAX_TEAM && work->kernels->partition && layout_in_place(&work->array) &&
           work->n / t.size <= vqsort_bucket_limit(own_worker(t), work);
}

static char *sample_of(team t) {
    return t.members[0]->space->local.buffers;
}

/* Returns the splitter that gives `left_threads` of the team their share. */
static const void *choose_splitter(team t, const job *work, task range, size_t left_threads) {
    const size_t size = clamp_size(range.n / KEYS_PER_SAMPLE, t.size, MAX_SAMPLE);
    const size_t width = work->array.width;
    worker *self = own_worker(t);
    phase_begin(self, VQSORT_PHASE_SAMPLING, range.first, range.n);
    const interval share = own_share(t, size);
    vqsort_sample(self, work, range, share.end - share.begin, sample_of(t) + share.begin * width);
    vqsort_barrier(t);
    if (t.rank == 0) {
        work->kernels->quicksort(sample_of(t), size, &NO_MAP);
        count_serial(self, size * bit_width(size), t.size);
    }
    vqsort_barrier(t);
    phase_end(self);
    return sample_of(t) + size * left_threads / t.size * width;
}

/* Returns how many keys went left. */
static size_t partition_stripe(team t, const job *work, task range, const void *splitter) {
    const interval share = own_share(t, range.n);
    const size_t first = range.first + share.begin, n = share.end - share.begin;
    worker *self = own_worker(t);
    phase_begin(self, VQSORT_PHASE_CLASSIFICATION, first, n);
    void *keys = layout_at(&work->array, first);
    work->kernels->load(&work->array, first, n, keys);
    const size_t left = work->kernels->partition(keys, n, splitter);
    work->kernels->store(&work->array, first, n, keys);
    count_pass(self, n, range.n, work->array.width, READ_AND_WRITE);
    self->tally.largest_stripe = max_size(self->tally.largest_stripe, n);
    phase_end(self);
    return left;
}

/* Where the `index`-th key of these pieces lies, and how many follow it in its piece. */
static interval locate(const interval *pieces, size_t index) {
    for (; index >= pieces->end - pieces->begin; pieces++)
        index -= pieces->end - pieces->begin;
    return (interval){pieces->begin + index, pieces->end};
}

/* Swaps the right keys before the boundary for the left keys after it. Returns the boundary. */
static size_t exchange_misplaced(team t, const job *work, task range, size_t own_left) {
    worker *self = own_worker(t);
    phase_begin(self, VQSORT_PHASE_PERMUTATION, range.first, range.n);
    own_member(t)->shown.numbers[1] = own_left;
    const size_t boundary = (size_t)vqsort_team_sum(t, own_left, NULL);
    interval rights[MAX_TEAM] = {{0, 0}}, lefts[MAX_TEAM] = {{0, 0}};
    size_t misplaced = 0;
    for (size_t rank = 0; rank < t.size; rank++) {
        const interval stripe_range = own_share((team){t.members, t.size, rank}, range.n);
        const size_t middle = stripe_range.begin + (size_t)t.members[rank]->shown.numbers[1];
        rights[rank] = (interval){min_size(middle, boundary), min_size(stripe_range.end, boundary)};
        lefts[rank] =
            (interval){max_size(stripe_range.begin, boundary), max_size(middle, boundary)};
        misplaced += rights[rank].end - rights[rank].begin;
    }
    for (interval share = own_share(t, misplaced); share.begin < share.end;) {
        const interval a = locate(rights, share.begin), b = locate(lefts, share.begin);
        const size_t n =
            min_size(min_size(a.end - a.begin, b.end - b.begin), share.end - share.begin);
        work->kernels->mirror(layout_at(&work->array, range.first + a.begin),
                              layout_at(&work->array, range.first + b.begin), n);
        count_pass(self, 2 * n, range.n, work->array.width, READ_AND_WRITE);
        share.begin += n;
    }
    vqsort_barrier(t);
    phase_end(self);
    return boundary;
}

task vqsort_bisect(team t, const job *work) {
    task range = {0, work->n, 1};
    /* The leader's buffers may still be in use. */
    vqsort_barrier(t);
    while (t.size > 1 && range.n > 0) {
        const size_t half = t.size / 2;
        const size_t own_left =
            partition_stripe(t, work, range, choose_splitter(t, work, range, half));
        const size_t boundary = exchange_misplaced(t, work, range, own_left);
        if (t.rank < half) {
            t.size = half;
            range.n = boundary;
        } else {
            t = (team){t.members + half, t.size - half, t.rank - half};
            range = (task){range.first + boundary, range.n - boundary, range.level};
        }
    }
    return range;
}
