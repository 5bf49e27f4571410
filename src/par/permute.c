#include "par/argsort.h"
#include "par/team/pass.h"
#include "seq/bytes.h"

/* Enough misses in flight to hide the latency of memory. */
enum { PREFETCH_ELEMENTS = 16 };
/* One thread follows the cycles of elements this large as fast as each member of a team can fault
 * in and fill its part of a copy. */
enum { BYTES_FOR_CYCLES = 256 };

typedef struct {
    char *elements;
    size_t size, n;
    const uint64_t *entries;
    char *copy;
} gathering;

/* Each element that is looked up brings whole lines with it. */
static void count_moves(worker *self, size_t moved, size_t n, size_t size) {
    count_pass(self, moved, n, size, WRITE_ONLY);
    count_bytes(self, moved, n, sizeof(uint64_t));
    if (n * size > self->cache_bytes)
        self->tally.bytes[VQSORT_PHASE_PERMUTATION] += (uint64_t)moved * max_size(size, LINE_BYTES);
}

static void gather_piece(member *self, interval piece, size_t index, void *context) {
    const gathering g = *(const gathering *)context;
    (void)index;
    for (size_t i = piece.begin; i < piece.end; i++) {
        __builtin_prefetch(g.elements +
                           (size_t)g.entries[min_size(i + PREFETCH_ELEMENTS, g.n - 1)] * g.size);
        copy_element(g.copy + i * g.size, g.elements + (size_t)g.entries[i] * g.size, g.size);
    }
    count_moves(&self->worker, piece.end - piece.begin, g.n, g.size);
}

static void copy_piece_back(member *self, interval piece, size_t index, void *context) {
    const gathering *g = context;
    const size_t n = piece.end - piece.begin;
    (void)index;
    memcpy(g->elements + piece.begin * g->size, g->copy + piece.begin * g->size, n * g->size);
    count_pass(&self->worker, n, g->n, g->size, READ_AND_WRITE);
}

static void gather(member *self, const job *work, gathering g) {
    pass p = pass_over(self, work, VQSORT_PHASE_PERMUTATION, (interval){0, g.n}, gather_piece, &g);
    vqsort_pass(self, &p);
    p.body = copy_piece_back;
    vqsort_pass(self, &p);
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

void vqsort_team_permute(member *self, const layout *array, size_t n, uint64_t *entries,
                         char *copy) {
    if (!copy || array->width >= self->worker.threads * BYTES_FOR_CYCLES) {
        phase_begin(&self->worker, VQSORT_PHASE_PERMUTATION, 0, n);
        follow_cycles(array, n, entries);
        count_moves(&self->worker, n, n, array->width);
        phase_end(&self->worker);
        return;
    }
    const job work = job_for(*array, n);
    gather(self, &work, (gathering){array->base, array->stride, n, entries, copy});
    if (array->value_size)
        gather(self, &work, (gathering){array->values, array->value_size, n, entries, copy});
}
