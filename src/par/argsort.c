/* Argsort by digits: see seq/digits.h. */
#include "par/argsort.h"

#include "par/distribution.h"
#include "par/rows.h"
#include "par/sort.h"
#include "seq/presorted.h"
#include "seq/random.h"

typedef struct {
    indexed_keys keys;
    const key_kernels *kernels; /* of the keys */
    job entries;                /* wants all ranks, or one */
    entry_buckets buckets;
} argsort;

static void refine(team t, const argsort *a, interval range);

static interval share_of(team t, interval range) {
    const interval share = own_share(t, range.end - range.begin);
    return (interval){range.begin + share.begin, range.begin + share.end};
}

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

/* The run of tied digits that starts before `position` and includes it; else empty, at `position`.
 */
static interval run_across(const indexed_keys *k, interval range, size_t position) {
    if (position == range.begin || position == range.end ||
        digit_at(k, position - 1) != digit_at(k, position))
        return (interval){position, position};
    const uint64_t digit = digit_at(k, position);
    return (interval){find_digit(k, range, digit), find_digit(k, range, digit + 1)};
}

static bool is_large(team t, interval run, interval range) {
    return is_worth_sharing(t, run.end - run.begin, range.end - range.begin, sizeof(uint64_t));
}

/* Not inlined, so that the recursion does not carry the array. */
static VQ_NOINLINE size_t mend_on_stack(const argsort *a, interval range, uint64_t seed) {
    _Alignas(64) char bytes[STACK_SCRATCH_BYTES];
    return a->kernels->mend_ties(&a->keys, range, (scratch){bytes, sizeof bytes}, seed);
}

/* The range holds whole runs. Short ones are mended many at a time. */
static void refine_own_ties(team alone, const argsort *a, interval range) {
    const scratch room = scratch_of(own_member(alone), 0);
    while (range.begin < range.end) {
        const uint64_t seed = random_next(&own_worker(alone)->random);
        range.begin = room.bytes ? a->kernels->mend_ties(&a->keys, range, room, seed)
                                 : mend_on_stack(a, range, seed);
        if (range.begin == range.end)
            return;
        const size_t end = find_digit(&a->keys, range, digit_at(&a->keys, range.begin) + 1);
        refine(alone, a, (interval){range.begin, end});
        range.begin = end;
    }
}

/* A thread takes the runs that start in its share; neighbours join in on large ones. */
static void refine_all_ties(team t, const argsort *a, interval range) {
    const indexed_keys *k = &a->keys;
    const interval share = share_of(t, range);
    const interval head = run_across(k, range, share.begin), tail = run_across(k, range, share.end);
    joint_range own[2];
    const size_t joint =
        vqsort_share_ranges(t, is_large(t, head, range) ? head : (interval){0, 0}, own);
    for (size_t i = 0; i < joint; i++)
        refine(own[i].team, a, own[i].range);
    const size_t end = is_large(t, tail, range) ? tail.begin : tail.end;
    refine_own_ties(team_of_one(t), a, (interval){head.end, end});
    vqsort_barrier(t);
}

static void select_entry(team t, const argsort *a, interval range, size_t rank) {
    job entries = a->entries;
    entries.want_begin = rank;
    entries.want_end = rank + 1;
    const job part = part_of_job(&entries, range);
    vqsort_team_sort(t, &part);
}

/* Gathers the entries that tie with the selected one around it, and selects among those. */
static void refine_selected_tie(team t, const argsort *a, interval range) {
    const size_t rank = a->entries.want_begin;
    const interval share = share_of(t, range);
    size_t equal;
    const size_t less = a->kernels->count_digits(&a->keys, share, digit_at(&a->keys, rank), &equal);
    const size_t begin = range.begin + (size_t)vqsort_team_sum(t, less, NULL);
    const size_t end = begin + (size_t)vqsort_team_sum(t, equal, NULL);
    if (end - begin < 2)
        return;
    select_entry(t, a, (interval){range.begin, rank}, begin);
    select_entry(t, a, (interval){rank + 1, range.end}, end - 1);
    refine(t, a, (interval){begin, end});
}

/* The entries have their digits, by this rule. */
static void sort_entries(team t, const argsort *a, interval range, digit_rule rule) {
    const job part = part_of_job(&a->entries, range);
    if (part.n < 2 || part.want_begin == part.want_end)
        return;
    vqsort_team_sort(t, &part);
    if (rule.exact)
        return;
    if (a->entries.want_end - a->entries.want_begin == a->entries.n)
        refine_all_ties(t, a, range);
    else
        refine_selected_tie(t, a, range);
}

static key_extent extent_of(team t, const argsort *a, interval range, bool fresh) {
    return vqsort_team_extent(t, a->kernels->extent(&a->keys, share_of(t, range), fresh));
}

static void sort_by_rule(team t, const argsort *a, interval range, bool fresh, digit_rule rule) {
    a->kernels->write_digits(&a->keys, share_of(t, range), fresh, rule);
    vqsort_barrier(t);
    sort_entries(t, a, range, rule);
}

/* Entries of equal keys are right as they are: sorted, or selected, by their indices. */
static void refine(team t, const argsort *a, interval range) {
    const digit_rule rule = rule_for(extent_of(t, a, range, false), digit_room(&a->keys));
    if (rule.bits > 0)
        sort_by_rule(t, a, range, false, rule);
}

static void keep_indices(team t, const argsort *a, interval range) {
    vqsort_barrier(t);
    a->kernels->keep_indices(&a->keys, share_of(t, range), false);
}

static void sort_buckets(team t, interval buckets, const void *context) {
    const argsort *a = context;
    for (size_t b = buckets.begin; b < buckets.end; b++) {
        const interval range = {a->buckets.starts[b], a->buckets.starts[b + 1]};
        /* An equality bucket's entries have no digits, and came in order. */
        if (a->buckets.rules[b].bits == 0)
            continue;
        sort_entries(t, a, range, a->buckets.rules[b]);
        keep_indices(t, a, range);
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

static void sort_unsorted(team t, argsort *a, const job *keys) {
    const interval all = {0, keys->n};
    survey look;
    vqsort_team_survey(t, keys, &look);
    const key_extent extent = extent_of(t, a, all, true);
    const digit_rule rule = rule_for(extent, digit_room(&a->keys));
    if (distribution_pays(a, &look, extent, rule) && vqsort_space_of(own_member(t))) {
        a->buckets = vqsort_distribute(t, &a->keys, keys->n, &look, extent);
        vqsort_team_rows(t, a->buckets.starts, a->buckets.count, sizeof *a->keys.entries,
                         sort_buckets, a);
    } else {
        sort_by_rule(t, a, all, true, rule);
        keep_indices(t, a, all);
    }
}

void vqsort_team_argsort(team t, const layout *keys, size_t n, size_t rank, uint64_t *entries) {
    const key_order ascending = {key_type_of(VQSORT_I64), false, false};
    job only_keys = job_for(*keys, n);
    only_keys.array.form = LAYOUT_ELEMENTS;
    only_keys.array.width = keys->stride;
    only_keys.array.value_size = 0;
    argsort a = {{only_keys.array, entries, bit_width(n - 1)},
                 only_keys.kernels,
                 job_for(layout_of_keys(entries, ascending), n),
                 {0}};
    if (rank < n) {
        a.entries.want_begin = rank;
        a.entries.want_end = rank + 1;
    }
    worker *self = own_worker(t);
    const scratch room = scratch_of(own_member(t), n);
    if (t.size == 1 && n < self->options->base_case &&
        n <= ordered_capacity(loaded_bytes(keys), room.size) && rank >= n) {
        phase_begin(self, VQSORT_PHASE_BUCKETS, 0, n);
        a.kernels->order(&a.keys.keys, n, entries, room, random_next(&self->random));
        self->tally.work += n;
        self->tally.largest_base_case = self->tally.largest_task = n;
        phase_end(self);
        return;
    }
    if (vqsort_team_is_sorted(t, &only_keys))
        a.kernels->keep_indices(&a.keys, own_share(t, n), true);
    else
        sort_unsorted(t, &a, &only_keys);
    vqsort_barrier(t);
}
