/* Large rows that cross the threads' shares are sorted by those threads together. The other rows
 * are cut into chunks of equal weight, which the threads take as they come. */
#include "par/segments.h"

#include "par/sort.h"
#include "seq/counting.h"

/* Enough to even out noise; few enough that taking one costs nothing. */
enum { CHUNKS_PER_THREAD = 32 };

typedef struct {
    team t;
    const job *work;
    const size_t *offsets;
    size_t count;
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
    const interval row = {r->offsets[next - 1], r->offsets[next]};
    const bool large = is_worth_sharing(r->t, row.end - row.begin, total, r->work->array.width);
    return large ? row : (interval){0, 0};
}

static void sort_row(team t, const job *work, interval row) {
    const job part = part_of_job(work, row);
    vqsort_team_sort(t, &part);
}

static void sort_chunk(const rows *r, size_t chunk, size_t chunks) {
    const layout *array = &r->work->array;
    const worker *self = own_worker(r->t);
    const size_t first = row_at(r, weight_at(r, chunk, chunks));
    size_t end = row_at(r, weight_at(r, chunk + 1, chunks));
    /* Shares end where chunks end, so only a chunk's last row can have been shared. */
    if (first < end && r->t.size > 1) {
        const interval shared = crossing_row(r, chunk / CHUNKS_PER_THREAD + 1);
        end -= shared.begin < shared.end && shared.begin == r->offsets[end - 1] &&
               shared.end == r->offsets[end];
    }
    /* Short rows skip the samplesort's set-up, unless the caller watches or steers it. */
    const size_t short_row = self->watched || self->options->seed ? 0 : self->options->base_case;
    for (size_t i = first; i < end; i++) {
        const size_t begin = r->offsets[i], n = r->offsets[i + 1] - begin;
        if (n >= short_row)
            sort_row(team_of_one(r->t), r->work, (interval){begin, begin + n});
        else if (array->key_size == 1)
            vqsort_sort_bytes(array, begin, n);
        else
            r->work->kernels->quicksort(layout_at(array, begin), n, &array->map);
    }
}

bool vqsort_team_sort_segments(team t, const job *work, const size_t *offsets, size_t count) {
    const interval share = own_share(t, count);
    size_t decreases = 0;
    for (size_t i = share.begin; i < share.end; i++)
        decreases += offsets[i + 1] < offsets[i];
    if (t.rank == 0)
        atomic_store(&own_member(t)->next_chunk, 0);
    if (vqsort_team_sum(t, decreases, NULL) > 0)
        return false;
    if (offsets[0] == offsets[count])
        return true;

    const rows r = {t, work, offsets, count};
    joint_range own[2];
    const size_t joint = vqsort_share_ranges(t, crossing_row(&r, t.rank), own);
    for (size_t i = 0; i < joint; i++)
        sort_row(own[i].team, work, own[i].range);
    const size_t chunks = t.size > 1 ? t.size * CHUNKS_PER_THREAD : 1;
    for (size_t chunk; (chunk = atomic_fetch_add(&t.members[0]->next_chunk, 1)) < chunks;)
        sort_chunk(&r, chunk, chunks);
    return true;
}
