/* Argsort by digits: see seq/digits.h. */
#include "par/argsort.h"

#include "par/distribution.h"
#include "par/entries.h"
#include "par/rows.h"
#include "par/sort.h"
#include "par/team/pass.h"
#include "par/team/workspace.h"
#include "seq/presorted.h"
#include "seq/random.h"

static void refine(member *self, const argsort *a, interval range);

/* ---- Ties of a sort ---- */

/* The first position in a sorted range whose digit is at least this. */
static size_t find_digit(const indexed_keys *k, interval range, uint64_t digit) {
    while (range.begin < range.end) {
        const size_t middle = range.begin + (range.end - range.begin) / 2;
        if (digit_at(k, middle) < digit)
            range.begin = middle + 1;
        else
            range.end = middle;
    }
    return range.begin;
}

/* Not inlined, so that the recursion does not carry the array. */
static VQ_NOINLINE size_t mend_on_stack(const argsort *a, interval range, uint64_t seed,
                                        size_t *gathered) {
    _Alignas(64) char bytes[STACK_SCRATCH_BYTES];
    return a->kernels->mend_ties(&a->keys, range, (scratch){bytes, sizeof bytes}, seed, gathered);
}

/* Mends short runs, many at a time. Returns where the first long one starts. */
static VQ_NOINLINE size_t mend_short_runs(member *self, const argsort *a, interval range) {
    worker *own = &self->worker;
    const scratch room = vqsort_acquire_scratch(self, 0);
    const uint64_t seed = random_next(&own->random);
    size_t gathered = 0;
    phase_begin(own, VQSORT_PHASE_BUCKETS, range.begin, range.end - range.begin);
    const size_t end = room.bytes ? a->kernels->mend_ties(&a->keys, range, room, seed, &gathered)
                                  : mend_on_stack(a, range, seed, &gathered);
    count_pass(own, end - range.begin, a->entries.n, sizeof(uint64_t), READ_AND_WRITE);
    own->tally.work += gathered;
    if (a->entries.n * a->keys.keys.stride > own->cache_bytes)
        own->tally.bytes[VQSORT_PHASE_BUCKETS] += (uint64_t)gathered * LINE_BYTES;
    phase_end(own);
    return end;
}

/* A sorted range, in pieces that hold whole runs of tied digits. */
typedef struct {
    const argsort *a;
    interval range;
    bool last; /* nothing reads the digits afterwards */
    size_t pieces;
    size_t *cuts;
} ties;

/* All cuts are found before any piece gets new digits. */
static void find_cuts(member *self, interval pieces, size_t index, void *context) {
    const ties *t = context;
    const indexed_keys *k = &t->a->keys;
    (void)index;
    for (size_t i = pieces.begin; i < pieces.end; i++) {
        const size_t at = share_of(t->range, i, t->pieces).begin;
        const bool tied = i > 0 && digit_at(k, at - 1) == digit_at(k, at);
        t->cuts[i] = tied ? find_digit(k, t->range, digit_at(k, at)) : at;
        self->worker.tally.work += tied ? bit_width(t->range.end - t->range.begin) : 1;
    }
}

static void refine_pieces(claim *c, void *context) {
    const ties *t = context;
    const indexed_keys *k = &t->a->keys;
    do {
        const interval piece = {t->cuts[c->turns.item], t->cuts[c->turns.item + 1]};
        for (interval rest = piece; rest.begin < rest.end;) {
            const size_t run = mend_short_runs(c->self, t->a, rest);
            if (run == rest.end)
                break;
            rest.begin = find_digit(k, (interval){run, rest.end}, digit_at(k, run) + 1);
            refine(c->self, t->a, (interval){run, rest.begin});
        }
        if (t->last)
            vqsort_keep_indices(c->self, t->a, piece, false);
    } while (next_item(c));
}

static void refine_all_ties(member *self, const argsort *a, interval range, bool last) {
    const size_t n = range.end - range.begin, arena_used = self->arena_used;
    /* The cuts leave most of the arena to the sorts within the pieces. */
    const size_t pieces = min_size(vqsort_pieces(&self->worker, &a->entries, n),
                                   arena_left(self) / 3 / sizeof(size_t));
    size_t ends[] = {range.begin, range.end};
    ties t = {a, range, last, max_size(pieces, 1), ends};
    if (pieces > 1) {
        t.cuts = from_arena(self, (pieces + 1) * sizeof *t.cuts);
        t.cuts[pieces] = range.end;
        vqsort_pass(self, &(pass){VQSORT_PHASE_BUCKETS,
                                  range,
                                  {0, pieces},
                                  pieces_for_probes(pieces),
                                  find_cuts,
                                  &t,
                                  0});
    }
    vqsort_share(self,
                 &(loop_plan){.items = t.pieces, .body = refine_pieces, .context = &t, .nests = 1});
    self->arena_used = arena_used;
}

/* ---- Ties of a selection ---- */

static void select_entry(member *self, const argsort *a, interval range, size_t rank) {
    job entries = a->entries;
    want_ranks(&entries, rank, rank + 1);
    const job part = part_of_job(&entries, range);
    vqsort_team_sort(self, &part);
}

/* Gathers the entries that tie with the selected one around it, and selects among those. */
static void refine_selected_tie(member *self, const argsort *a, interval range) {
    const size_t rank = a->entries.want_begin;
    const interval tied = vqsort_ranks_of_digit(self, a, range, digit_at(&a->keys, rank));
    if (tied.end - tied.begin < 2)
        return;
    select_entry(self, a, (interval){range.begin, rank}, tied.begin);
    select_entry(self, a, (interval){rank + 1, range.end}, tied.end - 1);
    refine(self, a, tied);
}

/* ---- Digit by digit ---- */

static VQ_NOINLINE bool sort_wanted(member *self, const argsort *a, interval range) {
    const job part = part_of_job(&a->entries, range);
    vqsort_team_sort(self, &part);
    return part.n > 1 && part.want_begin < part.want_end;
}

/* The entries have their digits. If this is the `last` sort to see them, it drops them. */
static void sort_entries(member *self, const argsort *a, interval range, bool exact, bool last) {
    const bool may_tie = sort_wanted(self, a, range) && !exact;
    if (may_tie && a->entries.demand == a->entries.n) {
        refine_all_ties(self, a, range, last);
        return;
    }
    if (may_tie)
        refine_selected_tie(self, a, range);
    if (last)
        vqsort_keep_indices(self, a, range, false);
}

/* Entries of equal keys are right as they are: sorted, or selected, by their indices. */
static void refine(member *self, const argsort *a, interval range) {
    const digit_rule rule = rule_for(vqsort_extent_of(self, a, range, false), digit_room(&a->keys));
    if (rule.bits > 0) {
        vqsort_write_digits(self, a, range, false, rule);
        sort_entries(self, a, range, rule.exact, false);
    }
}

typedef struct {
    const argsort *a;
    entry_buckets buckets;
} distributed;

static void sort_buckets(member *self, interval buckets, const void *context) {
    const distributed *d = context;
    for (size_t b = buckets.begin; b < buckets.end; b++) {
        const interval range = {d->buckets.starts[b], d->buckets.starts[b + 1]};
        /* An equality bucket's entries have no digits, and came in order. */
        if (d->buckets.rules[b].bits > 0)
            sort_entries(self, d->a, range, d->buckets.rules[b].exact, true);
    }
}

/* It takes longer than writing digits does. But it finishes frequent keys, and keeps a few outliers
 * from stretching the digits of all. */
static bool distribution_pays(const argsort *a, const survey *look, key_extent all,
                              digit_rule rule) {
    enum { MAX_LOST_BITS = 8, FEW_TO_SELECT = 4, FEW_TO_SORT = 8 };
    const trend found = vqsort_trend_of(look, sizeof *a->keys.entries);
    /* Entries that are nearly in order are best left so, for their sort to find. */
    if (look->places == 0 || (found.direction != TREND_NONE && !found.flat))
        return false;
    if (!job_wants_most(&a->entries))
        return has_few_values(look) && look->distinct <= FEW_TO_SELECT;
    const unsigned seen = bit_width((uint64_t)look->greatest - (uint64_t)look->least);
    return (has_few_values(look) && look->distinct <= FEW_TO_SORT) ||
           (!rule.exact &&
            seen + MAX_LOST_BITS < bit_width((uint64_t)all.greatest_top - (uint64_t)all.least_top));
}

static void sort_unsorted(member *self, const argsort *a, const job *keys) {
    const interval all = {0, keys->n};
    survey look;
    vqsort_survey(keys, &look);
    const key_extent extent = vqsort_extent_of(self, a, all, true);
    const digit_rule rule = rule_for(extent, digit_room(&a->keys));
    if (!distribution_pays(a, &look, extent, rule) || !vqsort_acquire_space(self)) {
        vqsort_write_digits(self, a, all, true, rule);
        sort_entries(self, a, all, rule.exact, true);
        return;
    }
    const size_t arena_used = self->arena_used;
    const distributed d = {a, vqsort_distribute(self, &a->keys, keys->n, &look, extent)};
    vqsort_team_rows(self, &a->entries, d.buckets.starts, d.buckets.count, sort_buckets, &d);
    self->arena_used = arena_used;
}

void vqsort_team_argsort(member *self, const layout *keys, size_t n, size_t rank,
                         uint64_t *entries) {
    const key_order ascending = {key_type_of(VQSORT_I64), false, false};
    job only_keys = job_for(*keys, n);
    only_keys.array.form = LAYOUT_ELEMENTS;
    only_keys.array.width = keys->stride;
    only_keys.array.value_size = 0;
    argsort a = {{only_keys.array, entries, bit_width(n - 1)},
                 only_keys.kernels,
                 job_for(layout_of_keys(entries, ascending), n)};
    if (rank < n)
        want_ranks(&a.entries, rank, rank + 1);
    worker *own = &self->worker;
    const scratch room = vqsort_acquire_scratch(self, n);
    if (own->threads == 1 && n < own->options->base_case &&
        n <= ordered_capacity(loaded_bytes(keys), room.size) && rank >= n) {
        phase_begin(own, VQSORT_PHASE_BUCKETS, 0, n);
        a.kernels->order(&a.keys.keys, n, entries, room, random_next(&own->random));
        own->tally.work += n;
        own->tally.largest_base_case = own->tally.largest_task = n;
        phase_end(own);
    } else if (vqsort_team_is_sorted(self, &only_keys)) {
        vqsort_keep_indices(self, &a, (interval){0, n}, true);
    } else {
        sort_unsorted(self, &a, &only_keys);
    }
}
