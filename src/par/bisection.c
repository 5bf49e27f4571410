#include "par/bisection.h"

#include "par/launch.h"

enum {
    /* Each doubling of the team takes another pass. */
    MAX_TEAM = 4,
    /* Nothing evens out the buckets later, so the splitter is taken from a large sample. */
    KEYS_PER_SAMPLE = 512,
    MIN_SAMPLE = 64,
    MAX_SAMPLE = 2048,
};

static bool can_bisect(const job *work) {
    return work->kernels->partition_stored && layout_in_place(&work->array);
}

bool vqsort_bisection_pays(team t, const job *work, task range) {
    return t.size <= MAX_TEAM && can_bisect(work) &&
           range.n / t.size <= vqsort_bucket_limit(own_worker(t), work);
}

static size_t sample_size(task range) {
    return clamp_size(range.n / KEYS_PER_SAMPLE, MIN_SAMPLE, MAX_SAMPLE);
}

/* Returns the key of this rank in a new sample. */
static const void *choose_splitter(team t, const job *work, task range, size_t rank) {
    const size_t size = sample_size(range), width = work->array.width;
    char *sample = t.members[0]->space->local.buffers;
    worker *self = own_worker(t);
    /* The leader's buffers may still be in use. */
    vqsort_barrier(t);
    phase_begin(self, VQSORT_PHASE_SAMPLING, range.first, range.n);
    const interval share = own_share(t, size);
    vqsort_sample(self, work, range, share.end - share.begin, sample + share.begin * width);
    vqsort_barrier(t);
    if (t.rank == 0) {
        work->kernels->quicksort(sample, size, &NO_MAP);
        count_serial(self, size * bit_width(size), t.size);
    }
    vqsort_barrier(t);
    phase_end(self);
    return sample + rank * width;
}

/* Returns how many keys went left. */
static size_t partition_stripe(team t, const job *work, task range, const void *splitter) {
    const interval share = own_share(t, range.n);
    const size_t first = range.first + share.begin, n = share.end - share.begin;
    worker *self = own_worker(t);
    phase_begin(self, VQSORT_PHASE_CLASSIFICATION, first, n);
    const size_t left = work->kernels->partition_stored(&work->array, first, n, splitter);
    count_pass(self, n, range.n, work->array.width, READ_AND_WRITE);
    self->tally.largest_stripe = max_size(self->tally.largest_stripe, n);
    phase_end(self);
    return left;
}

/* A stripe's right keys before the boundary, or its left keys after it. */
static interval misplaced_in(team t, size_t rank, size_t n, size_t boundary, bool lefts) {
    const interval own = own_share((team){t.members, t.size, rank}, n);
    const size_t middle = own.begin + (size_t)t.members[rank]->shown.numbers[1];
    return lefts ? (interval){max_size(own.begin, boundary), max_size(middle, boundary)}
                 : (interval){min_size(middle, boundary), min_size(own.end, boundary)};
}

/* From the `index`-th misplaced key of one kind to the end of its stripe's. */
static interval locate(team t, size_t n, size_t boundary, bool lefts, size_t index) {
    for (size_t rank = 0;; rank++) {
        const interval piece = misplaced_in(t, rank, n, boundary, lefts);
        if (index < piece.end - piece.begin)
            return (interval){piece.begin + index, piece.end};
        index -= piece.end - piece.begin;
    }
}

/* Swaps the two kinds of misplaced keys. Returns the boundary. */
static size_t exchange_misplaced(team t, const job *work, task range, size_t own_left) {
    worker *self = own_worker(t);
    phase_begin(self, VQSORT_PHASE_PERMUTATION, range.first, range.n);
    own_member(t)->shown.numbers[1] = own_left;
    const size_t boundary = (size_t)vqsort_team_sum(t, own_left, NULL);
    size_t misplaced = 0;
    for (size_t rank = 0; rank < t.size; rank++) {
        const interval piece = misplaced_in(t, rank, range.n, boundary, false);
        misplaced += piece.end - piece.begin;
    }
    for (interval share = own_share(t, misplaced); share.begin < share.end;) {
        const interval a = locate(t, range.n, boundary, false, share.begin);
        const interval b = locate(t, range.n, boundary, true, share.begin);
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

/* Around the sample's key of this rank. Returns the two parts. */
static void partition_together(team t, const job *work, task range, size_t rank, task parts[2]) {
    const size_t own_left = partition_stripe(t, work, range, choose_splitter(t, work, range, rank));
    const size_t boundary = exchange_misplaced(t, work, range, own_left);
    parts[0] = (task){range.first, boundary, 1};
    parts[1] = (task){range.first + boundary, range.n - boundary, 1};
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
    /* Each partition here decodes the keys again, which costs one thread what the aim saves it. */
    if (!can_bisect(work) || (t.size == 1 && !map_is_identity(&work->array.map)))
        return range;
    while (range.n >= own_worker(t)->options->base_case &&
           range.n * work->array.width >= vqsort_tuning.min_stripe_bytes) {
        const size_t before = work->want_begin - range.first,
                     after = range.first + range.n - work->want_end;
        const size_t unwanted = max_size(before, after), size = sample_size(range);
        if (unwanted < range.n / 3 || !vqsort_space_of(own_member(t)))
            break;
        /* About three standard deviations, so that the wanted ranks seldom fall on the far side. */
        const size_t margin = (size_t)3 << bit_width(size) / 2 >> 1;
        const size_t cut =
            max_size((size_t)((uint64_t)unwanted * size / range.n), margin + 1) - margin;
        task parts[2];
        partition_together(t, work, range, before > after ? cut : size - 1 - cut, parts);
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
