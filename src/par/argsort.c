/* Argsort by digits: see seq/digits.h. */
#include "par/argsort.h"

#include "par/sort.h"
#include "seq/digits.h"

typedef struct {
    indexed_keys keys;
    job entries; /* wants all ranks, or one */
} argsort;

static void refine(team t, const argsort *a, interval range);

static interval share_of(team t, interval range) {
    const interval share = own_share(t, range.end - range.begin);
    return (interval){range.begin + share.begin, range.begin + share.end};
}

static key_extent team_extent(team t, const indexed_keys *k, interval share) {
    key_extent extent = vqsort_key_extent(k, share.begin, share.end);
    memcpy(own_member(t)->shown.numbers, &extent, sizeof extent);
    vqsort_barrier(t);
    for (size_t rank = 0; rank < t.size; rank++) {
        key_extent other;
        memcpy(&other, t.members[rank]->shown.numbers, sizeof other);
        extent = vqsort_join_extents(extent, other);
    }
    vqsort_barrier(t);
    return extent;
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
    for (size_t begin = head.end, next; begin < end; begin = next) {
        for (next = begin + 1; next < end && digit_at(k, next) == digit_at(k, begin);)
            next++;
        if (next - begin > 1)
            refine(team_of_one(t), a, (interval){begin, next});
    }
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
    const uint64_t digit = digit_at(&a->keys, rank);
    const interval share = share_of(t, range);
    size_t less = 0, equal = 0;
    for (size_t i = share.begin; i < share.end; i++) {
        less += digit_at(&a->keys, i) < digit;
        equal += digit_at(&a->keys, i) == digit;
    }
    const size_t begin = range.begin + (size_t)vqsort_team_sum(t, less, NULL);
    const size_t end = begin + (size_t)vqsort_team_sum(t, equal, NULL);
    if (end - begin < 2)
        return;
    select_entry(t, a, (interval){range.begin, rank}, begin);
    select_entry(t, a, (interval){rank + 1, range.end}, end - 1);
    refine(t, a, (interval){begin, end});
}

/* The range is already right if all of its keys are equal. */
static void refine(team t, const argsort *a, interval range) {
    const interval share = share_of(t, range);
    const key_extent extent = team_extent(t, &a->keys, share);
    if (extent.least.high == extent.greatest.high && extent.least.low == extent.greatest.low)
        return;
    const unsigned shift = vqsort_digit_shift(&a->keys, extent);
    vqsort_write_digits(&a->keys, share.begin, share.end, extent.least, shift);
    vqsort_barrier(t);
    const job part = part_of_job(&a->entries, range);
    vqsort_team_sort(t, &part);
    if (shift == 0)
        return;
    if (a->entries.want_end - a->entries.want_begin == a->entries.n)
        refine_all_ties(t, a, range);
    else
        refine_selected_tie(t, a, range);
}

void vqsort_team_argsort(team t, const void *keys, size_t stride, size_t n, key_order order,
                         size_t rank, uint64_t *entries) {
    const key_order ascending = {key_type_of(VQSORT_I64), false, false};
    argsort a = {{keys, stride, order.type.size, key_map_for(order, order.type.size), entries,
                  bit_width(n - 1)},
                 job_for(vqsort_layout(entries, sizeof *entries, 0, NULL, 0, ascending), n)};
    if (rank < n) {
        a.entries.want_begin = rank;
        a.entries.want_end = rank + 1;
    }
    const interval share = own_share(t, n);
    for (size_t i = share.begin; i < share.end; i++)
        entries[i] = i;
    refine(t, &a, (interval){0, n});
    for (size_t i = share.begin; i < share.end; i++)
        entries[i] = index_at(&a.keys, i);
    vqsort_barrier(t);
}
