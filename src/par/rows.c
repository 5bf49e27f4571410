/* The rows are cut into chunks of equal weight. A row belongs to the chunk in which it starts; if
 * it is large, its sort is shared like any other. */
#include "par/rows.h"

typedef struct {
    const row_list *list;
    size_t count, chunks;
    row_sorter sort;
    const void *context;
    _Atomic size_t longest;
} rows;

static uint64_t weight_before(const rows *r, size_t row) {
    return (uint64_t)(row_start(r->list, row) - row_start(r->list, 0)) +
           (uint64_t)row * KEYS_PER_ROW;
}

static size_t first_row_of(const rows *r, size_t chunk) {
    const uint64_t total = weight_before(r, r->count);
    const uint64_t weight = total / r->chunks * chunk + total % r->chunks * chunk / r->chunks;
    size_t low = 0, high = r->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (weight_before(r, middle) < weight)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void sort_chunks(claim *c, void *context) {
    const rows *r = context;
    do {
        const interval own = {first_row_of(r, c->turns.item), first_row_of(r, c->turns.item + 1)};
        if (own.begin < own.end)
            r->sort(c->self, own, r->context);
    } while (next_item(c));
}

void vqsort_team_rows(member *self, const job *work, const row_list *list, row_sorter sort,
                      const void *context) {
    const size_t count = list->count;
    rows r = {list, count, 1, sort, context, 0};
    const uint64_t weight = weight_before(&r, count);
    if (count > 1)
        r.chunks =
            vqsort_pieces(&self->worker, work, weight < SIZE_MAX ? (size_t)weight : SIZE_MAX);
    const size_t each =
        (row_start(list, count) - row_start(list, 0)) / r.chunks / self->worker.threads;
    vqsort_share(
        self,
        &(loop_plan){.items = r.chunks, .body = sort_chunks, .context = &r, .nests = each + 1});
}

VQ_INLINE size_t longest_among(index_array offsets, interval own) {
    uint64_t longest = 0, descents = 0;
    for (size_t i = own.begin; i < own.end; i++) {
        const uint64_t begin = index_at(offsets, i), end = index_at(offsets, i + 1);
        descents |= end < begin;
        longest = end - begin > longest ? end - begin : longest;
    }
    return descents ? SIZE_MAX : (size_t)longest;
}

static void check_chunks(claim *c, void *context) {
    rows *r = context;
    const index_array offsets = r->list->offsets;
    size_t longest = 0;
    do {
        const interval own = share_of((interval){0, r->count}, c->turns.item, r->chunks);
        longest = max_size(longest, offsets.size == 4
                                        ? longest_among((index_array){offsets.base, 4}, own)
                                        : longest_among((index_array){offsets.base, 8}, own));
        c->self->worker.tally.work += own.end - own.begin;
    } while (next_item(c));
    for (size_t seen = atomic_load(&r->longest); seen < longest;)
        if (atomic_compare_exchange_weak(&r->longest, &seen, longest))
            break;
}

size_t vqsort_longest_row(member *self, const job *work, const row_list *list) {
    rows r = {.list = list,
              .count = list->count,
              .chunks = vqsort_pieces(&self->worker, work, list->count)};
    vqsort_share(self, &(loop_plan){.items = r.chunks, .body = check_chunks, .context = &r});
    return atomic_load(&r.longest);
}
