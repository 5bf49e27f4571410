/* Presorted input, by a team. Each thread keeps the keys of its share that lie between two fences,
 * so the kept runs are in order across the shares too. */
#include "seq/presorted.h"
#include "par/sort.h"

/* A stray costs about as much as sorting ten keys, so with more of them the gain is gone. */
enum { KEYS_PER_STRAY = 24 };

static char *buffers_of(const member *m) {
    return m->space->local.buffers;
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
        if (rank == 0 || work->kernels->less(&work->array.map, high, fence))
            memcpy(high, fence, sizeof *high);
    }
    vqsort_barrier(t);
}

static size_t strays_below(const job *work, const char *strays, size_t total,
                           const stored_key *fence) {
    return work->kernels->rank(&work->array.map, strays, total, fence);
}

/* The leader's buffers take all strays. It needs none for an overhang, as it starts at 0. */
static void merge_back(team t, const job *work, const stray_search *search, size_t before,
                       size_t total) {
    const size_t width = work->array.width;
    char *strays = buffers_of(t.members[0]);
    if (t.rank > 0)
        memcpy(strays + before * width, search->strays, search->count * width);
    vqsort_barrier(t);
    if (t.rank == 0) {
        work->kernels->quicksort(strays, total, &work->array.map);
        count_serial(own_worker(t), total * bit_width(total), t.size);
    }
    vqsort_barrier(t);
    const size_t first = search->low ? strays_below(work, strays, total, search->low) : 0;
    const size_t end = search->high ? strays_below(work, strays, total, search->high) : total;
    const stray_merge merge = {.source = search->begin,
                               .kept = search->end - search->begin - search->count,
                               .target = search->begin - before + first,
                               .strays = strays + first * width,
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
                           .strays = buffers_of(own_member(t)),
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

bool vqsort_try_presorted(team t, const job *work) {
    if (work->array.form != LAYOUT_PLAIN || work->n < max_size(vqsort_tuning.min_presorted, 64))
        return false;
    /* All threads see the same, as long as none has begun to move keys. */
    const trend found = vqsort_probe_trend(work);
    vqsort_barrier(t);
    if (found.direction == TREND_NONE || !vqsort_space_of(own_member(t)))
        return false;
    phase_begin(own_worker(t), VQSORT_PHASE_PRESORTED, 0, work->n);
    /* A search that fails late costs more than sorting keys with so many ties. */
    const size_t capacity =
        found.flat ? 0 : min_size(work->n / KEYS_PER_STRAY, BUFFER_BYTES / work->array.width);
    const bool sorted = (found.direction == TREND_DESCENDING && reverse(t, work)) ||
                        absorb_strays(t, work, capacity);
    phase_end(own_worker(t));
    return sorted;
}
