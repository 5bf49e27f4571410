/* The rows are cut into chunks of equal weight. A row belongs to the chunk in which it starts; if
 * it is large, its sort is shared like any other. */
#include "par/rows.h"

typedef struct {
    const size_t *offsets;
    size_t count, chunks;
    row_sorter sort;
    const void *context;
    _Atomic bool descends;
} rows;

static uint64_t weight_before(const rows *r, size_t row) {
    return (uint64_t)(r->offsets[row] - r->offsets[0]) + (uint64_t)row * KEYS_PER_ROW;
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

void vqsort_team_rows(member *self, const job *work, const size_t *offsets, size_t count,
                      row_sorter sort, const void *context) {
    rows r = {offsets, count, 1, sort, context, false};
    const uint64_t weight = weight_before(&r, count);
    if (count > 1)
        r.chunks =
            vqsort_pieces(&self->worker, work, weight < SIZE_MAX ? (size_t)weight : SIZE_MAX);
    const size_t each = (offsets[count] - offsets[0]) / r.chunks / self->worker.threads;
    vqsort_share(
        self,
        &(loop_plan){.items = r.chunks, .body = sort_chunks, .context = &r, .nests = each + 1});
}

static void check_chunks(claim *c, void *context) {
    rows *r = context;
    do {
        const interval own = share_of((interval){0, r->count}, c->turns.item, r->chunks);
        size_t descents = 0;
        for (size_t i = own.begin; i < own.end; i++)
            descents += r->offsets[i + 1] < r->offsets[i];
        c->self->worker.tally.work += own.end - own.begin;
        if (descents > 0)
            atomic_store(&r->descends, true);
    } while (next_item(c));
}

bool vqsort_offsets_ascend(member *self, const job *work, const size_t *offsets, size_t count) {
    rows r = {
        .offsets = offsets, .count = count, .chunks = vqsort_pieces(&self->worker, work, count)};
    vqsort_share(self, &(loop_plan){.items = r.chunks, .body = check_chunks, .context = &r});
    return !atomic_load(&r.descends);
}
