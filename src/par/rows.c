/* Large rows that cross the threads' shares are sorted by those threads together. The other rows
 * are cut into chunks of equal weight, which the threads take as they come. */
#include "par/rows.h"

#include "par/sort.h"

/* Enough to even out noise; few enough that taking one costs nothing. */
enum { CHUNKS_PER_THREAD = 32 };

typedef struct {
    team t;
    const size_t *offsets;
    size_t count, width;
} rows;

static uint64_t weight_before(const rows *r, size_t row) {
    return (uint64_t)(r->offsets[row] - r->offsets[0]) + (uint64_t)row * KEYS_PER_ROW;
}

/* Part `index` of `parts` of the whole weight starts here. */
static uint64_t weight_at(const rows *r, size_t index, size_t parts) {
    const uint64_t total = weight_before(r, r->count);
    return total / parts * index + total % parts * index / parts;
}

/* The first row that starts at this weight or later. */
static size_t row_at(const rows *r, uint64_t weight) {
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

/* The large row, if any, that reaches into a thread's share from an earlier one. */
static interval crossing_row(const rows *r, size_t rank) {
    const uint64_t boundary = weight_at(r, rank, r->t.size);
    const size_t next = row_at(r, boundary), total = r->offsets[r->count] - r->offsets[0];
    if (next == 0 || weight_before(r, next) == boundary)
        return (interval){0, 0};
    const bool large =
        is_worth_sharing(r->t, r->offsets[next] - r->offsets[next - 1], total, r->width);
    return large ? (interval){next - 1, next} : (interval){0, 0};
}

static interval rows_of_chunk(const rows *r, size_t chunk, size_t chunks) {
    interval own = {row_at(r, weight_at(r, chunk, chunks)),
                    row_at(r, weight_at(r, chunk + 1, chunks))};
    /* Shares end where chunks end, so only a chunk's last row can have been shared. */
    if (own.begin < own.end && crossing_row(r, chunk / CHUNKS_PER_THREAD + 1).end == own.end)
        own.end--;
    return own;
}

void vqsort_team_rows(team t, const size_t *offsets, size_t count, size_t width, row_sorter sort,
                      const void *context) {
    if (t.size == 1) {
        sort(t, (interval){0, count}, context);
        return;
    }
    const rows r = {t, offsets, count, width};
    if (t.rank == 0)
        atomic_store(&own_member(t)->next_chunk, 0);
    joint_range own[2];
    const size_t joint = vqsort_share_ranges(t, crossing_row(&r, t.rank), own);
    for (size_t i = 0; i < joint; i++)
        sort(own[i].team, own[i].range, context);
    const size_t chunks = t.size * CHUNKS_PER_THREAD;
    for (size_t chunk; (chunk = atomic_fetch_add(&t.members[0]->next_chunk, 1)) < chunks;)
        sort(team_of_one(t), rows_of_chunk(&r, chunk, chunks), context);
    vqsort_barrier(t);
}
