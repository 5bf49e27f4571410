/* Counting sort by a team. */
#include "seq/counting.h"
#include "par/sort.h"

enum { MAX_VALUES = 1 << 16 };

_Static_assert(MAX_VALUES *(sizeof(size_t) + COUNTER_COPIES) <= BUFFER_BYTES,
               "counters fit the buffers");

static size_t *counts_of(const member *m) {
    return (size_t *)m->space->local.buffers;
}

/* Sums this thread's share of the values into the leader's counts. Returns their total. */
static size_t add_up_counts(team t, const layout *array) {
    const interval ranks = own_share(t, value_count(array));
    size_t *totals = counts_of(t.members[0]), sum = 0;
    for (size_t other = 1; other < t.size; other++) {
        const size_t *counts = counts_of(t.members[other]);
        for (size_t rank = ranks.begin; rank < ranks.end; rank++) {
            const size_t value = value_of_rank(array, rank);
            totals[value] += counts[value];
            sum += other + 1 == t.size ? totals[value] : 0;
        }
    }
    return sum;
}

static void count_and_write(team t, const job *work) {
    const layout *array = &work->array;
    const interval share = own_share(t, work->n);
    member *self = own_member(t);
    vqsort_count_keys(array, share.begin, share.end - share.begin, counts_of(self),
                      (uint8_t *)(counts_of(self) + MAX_VALUES));
    vqsort_barrier(t);
    self->shown.numbers[0] = add_up_counts(t, array);
    vqsort_barrier(t);
    size_t slice = 0, start = 0;
    while (slice + 1 < t.size && start + t.members[slice]->shown.numbers[0] <= share.begin)
        start += (size_t)t.members[slice++]->shown.numbers[0];
    vqsort_write_counted(array, counts_of(t.members[0]),
                         share_start(value_count(array), slice, t.size), start, share.begin,
                         share.end);
    vqsort_barrier(t);
}

bool vqsort_try_counting(team t, const job *work) {
    const layout *array = &work->array;
    if (!is_countable(array))
        return false;
    if (array->key_size == 2 &&
        (work->n < vqsort_tuning.min_counting16 || !vqsort_space_of(own_member(t))))
        return false;
    worker *self = own_worker(t);
    const interval share = own_share(t, work->n);
    phase_begin(self, VQSORT_PHASE_COUNTING, share.begin, share.end - share.begin);
    if (array->key_size == 1 && t.size == 1)
        vqsort_sort_bytes(array, 0, work->n);
    else
        count_and_write(t, work);
    count_pass(self, share.end - share.begin, work->n, array->key_size, READ_AND_WRITE);
    phase_end(self);
    return true;
}
