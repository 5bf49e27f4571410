/* Argsort by digits: see seq/indices/digits.h. */
#include "par/indices/argsort.h"

#include "par/call/pass.h"
#include "par/call/workspace.h"
#include "par/indices/distribution.h"
#include "par/indices/entries.h"
#include "par/rows.h"
#include "par/sort.h"
#include "seq/elements/presorted.h"
#include "seq/random.h"

/* The range's rows are equal in the columns before this one. */
static void refine(member *self, const argsort *a, interval range, size_t column);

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
static VQ_NOINLINE size_t mend_on_stack(const indexed_keys *k, interval range, uint64_t seed,
                                        size_t *gathered) {
    _Alignas(64) char bytes[STACK_SCRATCH_BYTES];
    return kernels_of(k)->mend_ties(k, range, (scratch){bytes, sizeof bytes}, seed, gathered);
}

/* Mends short runs, many at a time. Returns where the first long one starts. */
static VQ_NOINLINE size_t mend_short_runs(member *self, const argsort *a, interval range,
                                          size_t column) {
    worker *own = &self->worker;
    const indexed_keys k = keys_in_column(a, column);
    const scratch room = vqsort_acquire_scratch(self, 0);
    const uint64_t seed = random_next(&own->random);
    size_t gathered = 0;
    phase_begin(own, VQSORT_PHASE_BUCKETS, range.begin, range.end - range.begin);
    const size_t end = room.bytes ? kernels_of(&k)->mend_ties(&k, range, room, seed, &gathered)
                                  : mend_on_stack(&k, range, seed, &gathered);
    count_pass(own, end - range.begin, a->entries.n, sizeof(uint64_t), READ_AND_WRITE);
    own->tally.work += gathered;
    if (a->entries.whole * column_bytes(&k.keys, LINE_BYTES) > own->cache_bytes)
        own->tally.bytes[VQSORT_PHASE_BUCKETS] += (uint64_t)gathered * LINE_BYTES;
    phase_end(own);
    return end;
}

/* A sorted range, in pieces that hold whole runs of tied digits. */
typedef struct {
    const argsort *a;
    interval range;
    size_t column; /* the first that may still decide */
    bool last;     /* nothing reads the digits afterwards */
    size_t pieces;
    size_t *cuts;
    /* A long run of over half the range is left to the caller's loop. So the recursion has at most
     * log n levels, however many columns there are. */
    interval majority;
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
    ties *t = context;
    const indexed_keys *k = &t->a->keys;
    do {
        interval piece = {t->cuts[c->turns.item], t->cuts[c->turns.item + 1]};
        for (interval rest = piece; rest.begin < rest.end;) {
            interval run = {mend_short_runs(c->self, t->a, rest, t->column), rest.end};
            if (run.begin == rest.end)
                break;
            rest.begin = run.end = find_digit(k, run, digit_at(k, run.begin) + 1);
            if (run.end - run.begin <= (t->range.end - t->range.begin) / 2) {
                refine(c->self, t->a, run, t->column);
                continue;
            }
            t->majority = run;
            if (t->last)
                vqsort_keep_indices(c->self, t->a, (interval){piece.begin, run.begin}, false);
            piece.begin = run.end;
        }
        if (t->last)
            vqsort_keep_indices(c->self, t->a, piece, false);
    } while (next_item(c));
}

/* Returns the run that is left tied, which may be empty. */
static interval refine_ties(member *self, const argsort *a, interval range, size_t column,
                            bool last) {
    const size_t n = range.end - range.begin, arena_used = self->arena_used;
    /* The cuts leave most of the arena to the sorts within the pieces. */
    const size_t pieces = min_size(vqsort_pieces(&self->worker, &a->entries, n),
                                   arena_left(self) / 3 / sizeof(size_t));
    size_t ends[] = {range.begin, range.end};
    ties t = {a, range, column, last, max_size(pieces, 1), ends, {0, 0}};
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
    return t.majority;
}

/* ---- Ties of a selection ---- */

static void select_entry(member *self, const argsort *a, interval range, size_t rank) {
    job entries = a->entries;
    entries.want_begin = rank;
    entries.want_end = rank + 1;
    const job part = part_of_job(&entries, range);
    vqsort_team_sort(self, &part);
}

/* Gathers the entries that tie with the selected one around it. Returns them, if there are any. */
static interval gather_selected_tie(member *self, const argsort *a, interval range) {
    const size_t rank = a->entries.want_begin;
    const interval tied = vqsort_ranks_of_digit(self, a, range, digit_at(&a->keys, rank));
    if (tied.end - tied.begin < 2)
        return (interval){0, 0};
    select_entry(self, a, (interval){range.begin, rank}, tied.begin);
    select_entry(self, a, (interval){rank + 1, range.end}, tied.end - 1);
    return tied;
}

/* ---- Digit by digit ---- */

static VQ_NOINLINE bool sort_wanted(member *self, const argsort *a, interval range) {
    const job part = part_of_job(&a->entries, range);
    vqsort_team_sort(self, &part);
    return part.n > 1 && part.want_begin < part.want_end;
}

static bool selects(const argsort *a) {
    return a->entries.want_end - a->entries.want_begin < a->entries.n;
}

/* The entries have their digits. If this is the `last` sort to see them, it writes the indices out.
 */
static void sort_entries(member *self, const argsort *a, interval range, size_t unsettled,
                         bool last) {
    if (sort_wanted(self, a, range) && unsettled < a->keys.rows->count) {
        const interval tied = selects(a) ? gather_selected_tie(self, a, range)
                                         : refine_ties(self, a, range, unsettled, last);
        refine(self, a, tied, unsettled);
        range = selects(a) ? range : tied;
    }
    if (last)
        vqsort_keep_indices(self, a, range, false);
}

/* Gives the entries a digit of the columns from *column on, and moves that on to the first which it
 * does not settle. Returns false, having written nothing, if the rows are all equal. */
static VQ_NOINLINE bool give_digits(member *self, const argsort *a, interval range, bool fresh,
                                    size_t *column) {
    /* Fewer are not worth reading another column for. */
    enum { MIN_BITS = 4 };
    digit_plan plan = {.count = 0};
    unsigned room = digit_room(&a->keys);
    for (; *column < a->keys.rows->count && plan.count < MAX_PACKED &&
           (plan.count == 0 || room >= MIN_BITS);
         ++*column) {
        const digit_rule rule = rule_for(vqsort_extent_of(self, a, *column, range, fresh), room);
        plan.columns[plan.count] = *column;
        plan.rules[plan.count] = rule;
        plan.count += rule.bits > 0;
        room -= rule.bits;
        if (!rule.exact)
            break;
    }
    if (plan.count > 0)
        vqsort_write_digits(self, a, range, fresh, &plan);
    return plan.count > 0;
}

/* Entries of equal rows are right as they are: sorted, or selected, by their indices. */
static void refine(member *self, const argsort *a, interval range, size_t column) {
    while (range.begin < range.end && give_digits(self, a, range, false, &column) &&
           sort_wanted(self, a, range) && column < a->keys.rows->count)
        range = selects(a) ? gather_selected_tie(self, a, range)
                           : refine_ties(self, a, range, column, false);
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
            sort_entries(self, d->a, range, d->buckets.rules[b].exact ? 1 : 0, true);
        else if (d->a->out.base != d->a->keys.entries)
            vqsort_keep_indices(self, d->a, range, false);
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

static VQ_NOINLINE void sort_one_column(member *self, const argsort *a, const job *keys) {
    const interval all = {0, keys->n};
    survey look;
    vqsort_survey(keys, &look);
    const key_extent extent = vqsort_extent_of(self, a, 0, all, true);
    const digit_rule rule = rule_for(extent, digit_room(&a->keys));
    if (!distribution_pays(a, &look, extent, rule) || !vqsort_acquire_space(self)) {
        vqsort_write_digits(self, a, all, true, &(digit_plan){1, {0}, {rule}});
        sort_entries(self, a, all, rule.exact ? 1 : 0, true);
        return;
    }
    const size_t arena_used = self->arena_used;
    const distributed d = {a, vqsort_distribute(self, &a->keys, keys->n, &look, extent)};
    const row_list buckets = {{(void *)d.buckets.starts, sizeof(size_t)}, 0, d.buckets.count};
    vqsort_team_rows(self, &a->entries, &buckets, sort_buckets, &d);
    self->arena_used = arena_used;
}

static argsort argsort_of(const entry_list *list, size_t count, size_t rank, index_array out) {
    const key_order ascending = {.type = key_type_of(VQSORT_I64)};
    argsort a = {{column_of(list->rows, 0), list->entries, bit_width(list->n - 1), list->rows, 0},
                 job_for(layout_of_keys(list->entries, ascending), count),
                 out};
    if (rank < count)
        want_ranks(&a.entries, rank, rank + 1);
    a.entries.whole = list->whole;
    a.entries.demand *= list->whole / list->n;
    return a;
}

/* Returns false if the table is not one for a single sort of tags. */
static bool order_short_table(member *self, const argsort *a) {
    worker *own = &self->worker;
    const size_t n = a->entries.n;
    const scratch room = vqsort_acquire_scratch(self, n);
    if (a->entries.whole / n < own->threads || n >= own->options->base_case ||
        n > ordered_capacity(loaded_bytes(&a->keys.keys), room.size))
        return false;
    phase_begin(own, VQSORT_PHASE_BUCKETS, 0, n);
    kernels_of(&a->keys)->order(&a->keys.keys, n, a->keys.entries, room, random_next(&own->random));
    own->tally.work += n;
    own->tally.largest_base_case = own->tally.largest_task = n;
    phase_end(own);
    if (a->out.base != a->keys.entries)
        vqsort_keep_indices(self, a, (interval){0, n}, false);
    return true;
}

void vqsort_team_argsort(member *self, const entry_list *list, size_t rank, index_array out) {
    const argsort a = argsort_of(list, list->n, rank, out);
    const interval all = {0, list->n};
    const bool one_column = list->rows->count == 1;
    job keys = job_for(a.keys.keys, list->n);
    keys.whole = keys.demand = list->whole;
    size_t column = 0;
    if (one_column && rank >= list->n && order_short_table(self, &a))
        return;
    if (one_column ? list->n < 2 || vqsort_team_is_sorted(self, &keys)
                   : !give_digits(self, &a, all, true, &column))
        vqsort_keep_indices(self, &a, all, true);
    else if (one_column)
        sort_one_column(self, &a, &keys);
    else
        sort_entries(self, &a, all, column, true);
}

void vqsort_order_entries(member *self, const entry_list *list, size_t count, size_t rank,
                          index_array out) {
    const argsort a = argsort_of(list, count, rank, out);
    size_t column = 0;
    give_digits(self, &a, (interval){0, count}, false, &column);
    sort_entries(self, &a, (interval){0, count}, column, true);
}
