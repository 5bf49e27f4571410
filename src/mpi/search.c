/* Quickselect over the ranks' sorted windows, for all boundaries at once. A round draws one pivot
 * for each boundary and counts the keys before it, in two reductions of O(ranks) numbers. */
#include "mpi/search.h"

#include "seq/numbers.h"
#include "seq/random.h"

uint64_t vqsort_mpi_set_targets(rank_state *self, size_t n) {
    const uint64_t own = n;
    MPI_Allgather(&own, 1, MPI_UINT64_T, self->counts, 1, MPI_UINT64_T, self->comm);
    for (size_t b = 1; b <= self->ranks; b++)
        self->boundaries[b].target = self->boundaries[b - 1].target + self->counts[b - 1];
    return self->boundaries[self->ranks].target;
}

void vqsort_mpi_open_windows(rank_state *self, size_t n) {
    for (size_t b = 0; b <= self->ranks; b++) {
        self->boundaries[b].begin = 0;
        self->boundaries[b].end = n;
    }
}

/* The same on every rank. */
static bool is_open(const boundary *at) {
    return !at->tied && at->total_begin < at->target && at->target < at->total_end;
}

static bool any_open(const rank_state *self) {
    for (size_t b = 0; b <= self->ranks; b++) {
        if (is_open(&self->boundaries[b]))
            return true;
    }
    return false;
}

/* A total order, so that every rank gets the same winner however MPI arranges the reduction. */
static void keep_winners(void *from, void *into, int *count, MPI_Datatype *type) {
    (void)type;
    const proposal *rivals = from;
    proposal *best = into;
    for (int i = 0; i < *count; i++) {
        if (rivals[i].ticket != best[i].ticket ? rivals[i].ticket < best[i].ticket
                                               : ordinal_less(rivals[i].key, best[i].key))
            best[i] = rivals[i];
    }
}

/* A rank's chance grows with its window. An aimed pivot lies as far into the window as the target
 * does into all of them, and comes very close if the ranks' keys are alike. The window's median
 * discards a fixed fraction of all candidates on average, whatever the keys are. */
static proposal propose(rank_state *self, const keyed_array *array, const boundary *at,
                        bool aimed) {
    const size_t n = at->end - at->begin;
    if (n == 0 || !is_open(at))
        return (proposal){UINT64_MAX, {0, 0}};
    const double fraction =
        aimed ? (double)(at->target - at->total_begin) / (double)(at->total_end - at->total_begin)
              : 0.5;
    const size_t index = at->begin + min_size((size_t)(fraction * (double)n), n - 1);
    return (proposal){random_next(&self->random) / 2 / n, ordinal_at(array, index)};
}

/* Where the window's keys that are less than the pivot end, or else those that are not greater. */
static size_t position_of(const keyed_array *array, const boundary *at, ordinal pivot,
                          bool past_ties) {
    size_t begin = at->begin, end = at->end;
    while (begin < end) {
        const size_t middle = begin + (end - begin) / 2;
        const ordinal key = ordinal_at(array, middle);
        if (past_ties ? !ordinal_less(pivot, key) : ordinal_less(key, pivot))
            begin = middle + 1;
        else
            end = middle;
    }
    return begin;
}

/* `totals` are the sums over the ranks of where the pivot's ties begin and end. */
static void narrow(const keyed_array *array, boundary *at, ordinal pivot, const uint64_t *totals) {
    const bool before = at->target<totals[0], after = at->target> totals[1];
    at->tied = !before && !after;
    if (!before) {
        at->begin = position_of(array, at, pivot, after);
        at->total_begin = totals[after];
    }
    if (!after) {
        at->end = position_of(array, at, pivot, !before);
        at->total_end = totals[!before];
    }
}

static void run_rounds(rank_state *self, const keyed_array *array) {
    const size_t count = self->ranks + 1;
    MPI_Datatype proposal_type;
    MPI_Op lottery;
    MPI_Type_contiguous(sizeof(proposal) / sizeof(uint64_t), MPI_UINT64_T, &proposal_type);
    MPI_Type_commit(&proposal_type);
    MPI_Op_create(keep_winners, true, &lottery);
    for (bool aimed = true; any_open(self); aimed = !aimed) {
        for (size_t b = 0; b < count; b++)
            self->proposals[b] = propose(self, array, &self->boundaries[b], aimed);
        MPI_Allreduce(MPI_IN_PLACE, self->proposals, (int)count, proposal_type, lottery,
                      self->comm);
        for (size_t i = 0; i < 2 * count; i++) {
            const boundary *at = &self->boundaries[i / 2];
            self->counts[i] =
                is_open(at) ? position_of(array, at, self->proposals[i / 2].key, i % 2) : 0;
        }
        reduce_counts(self, self->counts, 2 * count, MPI_SUM);
        for (size_t b = 0; b < count; b++) {
            if (is_open(&self->boundaries[b]))
                narrow(array, &self->boundaries[b], self->proposals[b].key, &self->counts[2 * b]);
        }
        self->stats.rounds++;
    }
    MPI_Op_free(&lottery);
    MPI_Type_free(&proposal_type);
}

static void sum_windows(rank_state *self) {
    for (size_t b = 0; b <= self->ranks; b++) {
        self->counts[2 * b] = self->boundaries[b].begin;
        self->counts[2 * b + 1] = self->boundaries[b].end;
    }
    reduce_counts(self, self->counts, 2 * (self->ranks + 1), MPI_SUM);
    for (size_t b = 0; b <= self->ranks; b++) {
        boundary *at = &self->boundaries[b];
        at->total_begin = self->counts[2 * b];
        at->total_end = self->counts[2 * b + 1];
        at->tied = false;
        at->first_begin = at->begin;
        at->first_end = at->end;
    }
}

/* What a boundary still lacks comes from the lowest ranks' windows first. */
static void share_out_ties(rank_state *self) {
    for (size_t b = 0; b <= self->ranks; b++)
        self->counts[b] = self->boundaries[b].end - self->boundaries[b].begin;
    uint64_t *const lower = self->counts + self->ranks + 1;
    MPI_Exscan(self->counts, lower, (int)self->ranks + 1, MPI_UINT64_T, MPI_SUM, self->comm);
    for (size_t b = 0; b <= self->ranks; b++) {
        boundary *at = &self->boundaries[b];
        const uint64_t found = at->total_begin + (self->rank > 0 ? lower[b] : 0);
        const uint64_t lacking = at->target > found ? at->target - found : 0;
        at->cut = lacking < self->counts[b] ? at->begin + (size_t)lacking : at->end;
    }
}

bool vqsort_mpi_find_cuts(rank_state *self, const keyed_array *array) {
    sum_windows(self);
    run_rounds(self, array);
    share_out_ties(self);
    /* A key of the window on each side of the cut vouches for all keys beyond it. */
    bool clear = true;
    for (const boundary *at = self->boundaries + 1; at < self->boundaries + self->ranks; at++)
        clear &= (at->cut > at->first_begin || at->cut == 0) &&
                 (at->cut < at->first_end || at->cut == array->n);
    return clear;
}
