/* Presorted input, by a team. Each thread keeps the keys of its share that lie between two fences,
 * so the kept runs are in order across the shares too. */
#include "seq/presorted.h"
#include "par/sort.h"
#include "seq/random.h"

static layout strays_of(const member *m, const job *work) {
    return layout_in_buffer(&work->array, m->space->local.buffers,
                            BUFFER_BYTES / work->array.width);
}

static void count_share(team t, const job *work, unsigned directions) {
    const interval share = own_share(t, work->n);
    count_pass(own_worker(t), share.end - share.begin, work->n, work->array.width, directions);
}

/* Returns whether that sorted the array. */
static bool reverse(team t, const job *work) {
    const interval share = own_share(t, work->n / 2);
    bool sorted = vqsort_mirror_stripe(work, share.begin, share.end);
    count_share(t, work, READ_AND_WRITE);
    vqsort_barrier(t);
    const size_t front = max_size(share.end, 1) - 1, back = work->n - share.end - 1;
    sorted = sorted && vqsort_is_sorted(work, front, front + 2) &&
             vqsort_is_sorted(work, back, back + 2);
    return vqsort_team_sum(t, !sorted, NULL) == 0;
}

/* Each is the greatest so far, so fences never cross. */
static void agree_on_fences(team t, const job *work, stored_key *low, stored_key *high) {
    const stored_key own = vqsort_fence_near(work, own_share(t, work->n).end);
    memcpy(own_member(t)->shown.numbers, &own, sizeof own);
    vqsort_barrier(t);
    for (size_t rank = 0; rank <= t.rank; rank++) {
        const void *fence = t.members[rank]->shown.numbers;
        *low = *high;
        if (rank == 0 || work->kernels->less(&work->array, high, fence))
            memcpy(high, fence, sizeof *high);
    }
    vqsort_barrier(t);
}

static size_t strays_below(const job *work, const job *strays, const stored_key *fence) {
    return work->kernels->rank(&strays->array, 0, strays->n, fence);
}

/* The leader's buffers take all strays. It needs none for an overhang, as it starts at 0. */
static void merge_back(team t, const job *work, const stray_search *search, size_t before,
                       size_t total) {
    const job strays = job_for(strays_of(t.members[0], work), total);
    if (t.rank > 0)
        layout_copy(&strays.array, before, &search->strays, 0, search->count);
    vqsort_barrier(t);
    if (t.rank == 0) {
        work->kernels->sort_short(&strays, random_next(&own_worker(t)->random));
        count_serial(own_worker(t), total * bit_width(total), t.size);
    }
    vqsort_barrier(t);
    const size_t first = search->low ? strays_below(work, &strays, search->low) : 0;
    const size_t end = search->high ? strays_below(work, &strays, search->high) : total;
    const stray_merge merge = {.source = search->begin,
                               .kept = search->end - search->begin - search->count,
                               .target = search->begin - before + first,
                               .strays = layout_from(&strays.array, first),
                               .count = end - first,
                               .saved = search->strays};
    vqsort_save_overhang(work, &merge);
    vqsort_barrier(t);
    vqsort_merge_strays(work, &merge);
    count_share(t, work, READ_AND_WRITE);
}

static bool absorb_strays(team t, const job *work, size_t capacity) {
    const interval share = own_share(t, work->n);
    stored_key low = {{0}}, high = {{0}};
    agree_on_fences(t, work, &low, &high);
    stray_search search = {.begin = share.begin,
                           .end = share.end,
                           .low = t.rank > 0 ? &low : NULL,
                           .high = t.rank + 1 < t.size ? &high : NULL,
                           .strays = strays_of(own_member(t), work),
                           .capacity = capacity};
    size_t kept;
    const bool fits = vqsort_extract_strays(work, &search, &kept);
    count_share(t, work, search.count ? READ_AND_WRITE : READ_ONLY);
    uint64_t before = 0;
    const uint64_t total = vqsort_team_sum(t, fits ? search.count : capacity + 1, &before);
    if (total > capacity)
        vqsort_return_strays(work, &search, kept);
    else if (total > 0)
        merge_back(t, work, &search, (size_t)before, (size_t)total);
    vqsort_barrier(t);
    return total <= capacity;
}

bool vqsort_team_is_sorted(team t, const job *work) {
    /* A broken comparator may tell each thread something else. */
    if (vqsort_team_sum(t, !vqsort_seems_sorted(work), NULL) > 0)
        return false;
    const interval share = own_share(t, work->n);
    const size_t n = min_size(share.end + 1, work->n) - share.begin;
    phase_begin(own_worker(t), VQSORT_PHASE_PRESORTED, 0, work->n);
    const size_t sorted = work->kernels->sorted_prefix(&work->array, share.begin, n);
    count_pass(own_worker(t), min_size(sorted, share.end - share.begin), work->n, work->array.width,
               READ_ONLY);
    const bool all_sorted = vqsort_team_sum(t, sorted < n, NULL) == 0;
    phase_end(own_worker(t));
    return all_sorted;
}

bool vqsort_try_presorted(team t, const job *work, const survey *look) {
    const size_t width = work->array.width;
    const trend found = vqsort_trend_of(look, width);
    /* A search that fails late costs more than sorting keys with so many ties. */
    if (found.direction == TREND_NONE || found.flat || width > MAX_ELEMENT_BYTES ||
        !vqsort_space_of(own_member(t)))
        return false;
    phase_begin(own_worker(t), VQSORT_PHASE_PRESORTED, 0, work->n);
    const size_t capacity = min_size(work->n / KEYS_PER_STRAY, BUFFER_BYTES / width);
    const bool sorted = (found.direction == TREND_DESCENDING && reverse(t, work)) ||
                        absorb_strays(t, work, capacity);
    phase_end(own_worker(t));
    return sorted;
}
