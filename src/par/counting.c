/* Counting sort by a team. */
#include "seq/counting.h"
#include "par/bisection.h"
#include "par/sort.h"

/* A wide key's value is cleared, added up and written in about the time that one key is sorted. */
enum { KEYS_PER_VALUE = 4 };

_Static_assert((sizeof(size_t) + COUNTER_COPIES) * MAX_VALUES <= BUFFER_BYTES,
               "counters fit the buffers");

static size_t *counts_of(const member *m) {
    return (size_t *)m->space->local.buffers;
}

/* Sums a share of the values into the leader's counts. Returns their total. */
static size_t add_up_counts(team t, interval values) {
    size_t *totals = counts_of(t.members[0]), sum = 0;
    for (size_t other = 1; other < t.size; other++) {
        const size_t *counts = counts_of(t.members[other]);
        for (size_t value = values.begin; value < values.end; value++)
            totals[value] += counts[value];
    }
    for (size_t value = values.begin; value < values.end; value++)
        sum += totals[value];
    return sum;
}

static bool count_and_write(team t, const job *work, key_window window) {
    const layout *array = &work->array;
    const interval share = own_share(t, work->n);
    member *self = own_member(t);
    const bool inside =
        vqsort_count_keys(array, window, share.begin, share.end - share.begin, counts_of(self),
                          (uint8_t *)(counts_of(self) + window.values));
    if (vqsort_team_sum(t, !inside, NULL) > 0)
        return false;
    self->shown.numbers[0] = add_up_counts(t, own_share(t, window.values));
    vqsort_barrier(t);
    size_t slice = 0, start = 0;
    while (slice + 1 < t.size && start + t.members[slice]->shown.numbers[0] <= share.begin)
        start += (size_t)t.members[slice++]->shown.numbers[0];
    vqsort_write_counted(array, window, counts_of(t.members[0]),
                         share_start(window.values, slice, t.size), start, share.begin, share.end);
    vqsort_barrier(t);
    return true;
}

bool vqsort_try_counting(team t, const job *work) {
    const layout *array = &work->array;
    if (array->key_size != 1 && work->n < vqsort_tuning.min_counting)
        return false;
    /* A dictionary beats a step, but not the few partitions that few values need in cache. */
    dictionary room;
    const bool no_step = vqsort_bisection_pays(t, work, (task){0, work->n, 0});
    const key_window window = vqsort_find_window(array, work->n, no_step ? NULL : &room);
    /* All threads see the same, as long as none has begun to move keys. */
    vqsort_barrier(t);
    if (window.values == 0 ||
        (array->key_size > 2 && work->n / t.size < KEYS_PER_VALUE * window.values))
        return false;
    const bool on_stack = array->key_size == 1 && t.size == 1;
    if (!on_stack && !vqsort_space_of(own_member(t)))
        return false;
    worker *self = own_worker(t);
    const interval share = own_share(t, work->n);
    phase_begin(self, VQSORT_PHASE_COUNTING, share.begin, share.end - share.begin);
    if (on_stack)
        vqsort_sort_bytes(array, 0, work->n);
    const bool sorted = on_stack || count_and_write(t, work, window);
    if (sorted)
        count_pass(self, share.end - share.begin, work->n, array->key_size, READ_AND_WRITE);
    phase_end(self);
    return sorted;
}
