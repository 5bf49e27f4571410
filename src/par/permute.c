#include "par/argsort.h"
#include "seq/bytes.h"

/* Enough misses in flight to hide the latency of memory. */
enum { PREFETCH_ELEMENTS = 16 };
/* One thread follows the cycles of elements this large as fast as each member of a team can fault
 * in and fill its part of a copy. */
enum { BYTES_FOR_CYCLES = 256 };

static void gather(team t, char *elements, size_t size, size_t n, const uint64_t *entries,
                   char *copy) {
    const interval share = own_share(t, n);
    for (size_t i = share.begin; i < share.end; i++) {
        __builtin_prefetch(elements +
                           (size_t)entries[min_size(i + PREFETCH_ELEMENTS, n - 1)] * size);
        copy_element(copy + i * size, elements + (size_t)entries[i] * size, size);
    }
    vqsort_barrier(t);
    memcpy(elements + share.begin * size, copy + share.begin * size,
           (share.end - share.begin) * size);
    vqsort_barrier(t);
}

/* An entry that points to itself marks an element in place. */
static void follow_cycles(const layout *array, size_t n, uint64_t *entries) {
    const size_t size = array->value_size;
    for (size_t start = 0; start < n; start++) {
        size_t at = start;
        for (size_t from; (from = (size_t)entries[at]) != start; at = from) {
            layout_prefetch(array, (size_t)entries[from], 1, TO_WRITE);
            swap_bytes(layout_at(array, at), layout_at(array, from), array->stride);
            if (size)
                swap_bytes(array->values + at * size, array->values + from * size, size);
            entries[at] = at;
        }
        entries[at] = at;
    }
}

void vqsort_team_permute(team t, const layout *array, size_t n, uint64_t *entries, char *copy) {
    if (!copy || array->width >= t.size * BYTES_FOR_CYCLES) {
        if (t.rank == 0)
            follow_cycles(array, n, entries);
        return;
    }
    gather(t, array->base, array->stride, n, entries, copy);
    if (array->value_size)
        gather(t, array->values, array->value_size, n, entries, copy);
}
