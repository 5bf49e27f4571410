/* An array that is listed twice would be moved twice, and one that is written early would be lost.
 */
#include "mpi/overlap.h"

#include <stdlib.h>

typedef struct {
    uintptr_t begin, end;
} span;

static span span_of(const void *data, size_t bytes) {
    return (span){(uintptr_t)data, (uintptr_t)data + bytes};
}

/* Two spans that may overlap are listed as one if they do. Returns the new end of the list. */
static span *add_pair(span *next, span a, span b) {
    if (a.begin < b.end && b.begin < a.end) {
        *next++ = (span){min_size(a.begin, b.begin), max_size(a.end, b.end)};
        return next;
    }
    if (a.begin < a.end)
        *next++ = a;
    if (b.begin < b.end)
        *next++ = b;
    return next;
}

static int compare_begins(const void *a, const void *b) {
    const uintptr_t x = ((const span *)a)->begin, y = ((const span *)b)->begin;
    return (x > y) - (x < y);
}

/* None may be empty. */
static bool any_spans_overlap(span *spans, size_t count) {
    qsort(spans, count, sizeof *spans, compare_begins);
    for (size_t i = 1; i < count; i++) {
        if (spans[i].begin < spans[i - 1].end)
            return true;
    }
    return false;
}

vqsort_status vqsort_mpi_check_overlaps(rank_state *self, const vqsort_mpi_stats *stats) {
    enum { FEW = 32 };
    const size_t most = 2 * self->array_count + 3;
    span few[FEW], *const spans = most <= FEW ? few : take_table(self, most, sizeof *spans);
    if (!spans)
        return VQSORT_OUT_OF_MEMORY;
    const size_t list_bytes = self->array_count * sizeof *self->from;
    span *next = add_pair(spans, span_of(self->from, list_bytes), span_of(self->to, list_bytes));
    if (stats)
        *next++ = span_of(stats, min_size(stats->size, sizeof *stats));
    for (size_t i = 0; i < self->array_count; i++) {
        const vqsort_array from = self->from[i], to = self->to[i];
        next = add_pair(next, span_of(from.data, self->array.n * from.size),
                        span_of(to.data, self->result.n * to.size));
    }
    const bool overlap = any_spans_overlap(spans, (size_t)(next - spans));
    if (spans != few)
        free(spans);
    return overlap ? VQSORT_INVALID_ARGUMENT : VQSORT_OK;
}
