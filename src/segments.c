/* vqsort_segments. */
#include "entry.h"
#include "par/rows.h"
#include "seq/counting.h"
#include "seq/random.h"

typedef struct {
    job work;
    const size_t *offsets;
    size_t count;
    bool valid;
} segments_call;

/* Rows under the base case need no set-up, and those in a row count as one bucket. Returns the
 * first that is longer. */
static size_t sort_short_rows(worker *self, const segments_call *s, interval rows) {
    const layout *array = &s->work.array;
    const size_t *offsets = s->offsets, limit = self->options->base_case;
    size_t end = rows.end, longest = 0;
    if (self->watched || array->form != LAYOUT_PLAIN) {
        for (end = rows.begin; end < rows.end && offsets[end + 1] - offsets[end] < limit; end++)
            longest = max_size(longest, offsets[end + 1] - offsets[end]);
        if (longest < 2)
            return end;
    }
    const size_t n = offsets[end] - offsets[rows.begin];
    phase_begin(self, VQSORT_PHASE_BUCKETS, offsets[rows.begin], n);
    if (array->form == LAYOUT_PLAIN)
        end = rows.begin + s->work.kernels->quicksort_rows(array, offsets + rows.begin,
                                                           end - rows.begin, limit,
                                                           random_next(&self->random));
    for (size_t row = rows.begin; array->form != LAYOUT_PLAIN && row < end; row++) {
        const job part = part_of_job(&s->work, (interval){offsets[row], offsets[row + 1]});
        if (array->key_size == 1)
            vqsort_sort_bytes(&part.array, 0, part.n);
        else
            part.kernels->sort_short(&part, random_next(&self->random));
    }
    count_pass(self, n, s->work.n, array->width, READ_AND_WRITE);
    self->tally.largest_base_case = max_size(self->tally.largest_base_case, longest);
    self->tally.largest_task = max_size(self->tally.largest_task, longest);
    phase_end(self);
    return end;
}

static void sort_rows(team t, interval rows, const void *context) {
    const segments_call *s = context;
    for (; rows.begin < rows.end; rows.begin++) {
        if (t.size == 1 && (rows.begin = sort_short_rows(own_worker(t), s, rows)) == rows.end)
            return;
        const job part =
            part_of_job(&s->work, (interval){s->offsets[rows.begin], s->offsets[rows.begin + 1]});
        vqsort_team_sort(t, &part);
    }
}

static void run_segments(team t, void *argument) {
    segments_call *s = argument;
    const interval share = own_share(t, s->count);
    size_t decreases = 0;
    for (size_t i = share.begin; i < share.end; i++)
        decreases += s->offsets[i + 1] < s->offsets[i];
    const bool valid = vqsort_team_sum(t, decreases, NULL) == 0;
    if (t.rank == 0)
        s->valid = valid;
    if (valid && s->offsets[0] < s->offsets[s->count])
        vqsort_team_rows(t, s->offsets, s->count, s->work.array.width, sort_rows, s);
}

vqsort_status vqsort_segments(void *keys, const size_t *offsets, size_t count, vqsort_type type,
                              const vqsort_options *given) {
    static const size_t no_rows[] = {0};
    vqsort_options options;
    if (!vqsort_complete_options(given, &options) || !is_array(offsets, count, sizeof *offsets))
        return VQSORT_INVALID_ARGUMENT;
    offsets = count ? offsets : no_rows;
    const size_t begin = offsets[0], end = offsets[count];
    if (end < begin || !are_keys(keys, end > begin ? end : 0, type))
        return VQSORT_INVALID_ARGUMENT;
    segments_call s = {job_for(layout_of_keys(keys, order_of(type, &options)), end), offsets, count,
                       false};
    const size_t size = s.work.array.stride;
    vqsort_launch(&(call){&options, end > begin ? layout_at(&s.work.array, begin) : NULL,
                          (end - begin) * size, effort_of(end - begin + count * KEYS_PER_ROW, size),
                          run_segments, &s});
    return s.valid ? VQSORT_OK : VQSORT_INVALID_ARGUMENT;
}
