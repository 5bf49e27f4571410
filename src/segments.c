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
    count_pass(self, n, s->work.whole, array->width, READ_AND_WRITE);
    self->tally.largest_base_case = max_size(self->tally.largest_base_case, longest);
    self->tally.largest_task = max_size(self->tally.largest_task, longest);
    phase_end(self);
    return end;
}

static void sort_rows(member *self, interval rows, const void *context) {
    const segments_call *s = context;
    for (; rows.begin < rows.end; rows.begin++) {
        if ((rows.begin = sort_short_rows(&self->worker, s, rows)) == rows.end)
            return;
        const job part =
            part_of_job(&s->work, (interval){s->offsets[rows.begin], s->offsets[rows.begin + 1]});
        vqsort_team_sort(self, &part);
    }
}

static void run_segments(member *self, void *argument) {
    segments_call *s = argument;
    s->valid = vqsort_offsets_ascend(self, &s->work, s->offsets, s->count);
    if (s->valid && s->offsets[0] < s->offsets[s->count])
        vqsort_team_rows(self, &s->work, s->offsets, s->count, sort_rows, s);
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
    s.work.whole = s.work.demand = end - begin;
    const size_t size = s.work.array.stride;
    vqsort_launch(&(call){&options, end > begin ? layout_at(&s.work.array, begin) : NULL,
                          (end - begin) * size, effort_of(end - begin + count * KEYS_PER_ROW, size),
                          run_segments, &s});
    return s.valid ? VQSORT_OK : VQSORT_INVALID_ARGUMENT;
}
