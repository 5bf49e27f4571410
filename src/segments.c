/* vqsort_segments. */
#include "par/segments.h"
#include "entry.h"

typedef struct {
    job work;
    const size_t *offsets;
    size_t count;
    bool valid;
} segments_call;

static void run_segments(team t, void *argument) {
    segments_call *s = argument;
    const bool valid = vqsort_team_sort_segments(t, &s->work, s->offsets, s->count);
    if (t.rank == 0)
        s->valid = valid;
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
