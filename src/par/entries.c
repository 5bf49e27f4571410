#include "par/entries.h"

#include "par/team/pass.h"

typedef union {
    key_extent extent;
    struct {
        size_t less, equal;
    };
} finding;

_Static_assert(MAX_PIECES * sizeof(finding) <= NOTES_BYTES, "the pieces' findings fit the notes");

typedef struct {
    const argsort *a;
    size_t n;
    bool fresh;
    digit_rule rule;
    uint64_t digit;
    finding *findings; /* of each piece */
    finding only;
} visit;

/* Returns the number of pieces. */
static size_t run(member *self, visit *v, vqsort_phase phase, interval range,
                  void (*body)(member *, interval, size_t, void *)) {
    pass p = pass_over(self, &v->a->entries, phase, range, body, v);
    if (phase == VQSORT_PHASE_CLASSIFICATION)
        p.shown = (interval){0, 0};
    v->n = range.end - range.begin;
    v->findings = p.pieces > 1 ? (finding *)self->space->notes : &v->only;
    vqsort_pass(self, &p);
    return p.pieces;
}

/* A key that is looked up by its index brings a whole line with it. */
static void count_keys(worker *self, const visit *v, interval piece) {
    const size_t n = piece.end - piece.begin, stride = v->a->keys.keys.stride;
    self->tally.work += n;
    if (v->a->entries.n * stride > self->cache_bytes)
        self->tally.bytes[self->event.phase] +=
            (uint64_t)n * (v->fresh ? min_size(stride, LINE_BYTES) : LINE_BYTES);
}

static void count_entries(worker *self, const visit *v, interval piece, unsigned directions) {
    count_bytes(self, (piece.end - piece.begin) * directions, v->n, sizeof(uint64_t));
}

static void find_extent(member *self, interval piece, size_t index, void *context) {
    const visit *v = context;
    v->findings[index].extent = v->a->kernels->extent(&v->a->keys, piece, v->fresh);
    count_keys(&self->worker, v, piece);
    count_entries(&self->worker, v, piece, v->fresh ? 0 : READ_ONLY);
}

key_extent vqsort_extent_of(member *self, const argsort *a, interval range, bool fresh) {
    visit v = {.a = a, .fresh = fresh};
    const size_t pieces = run(self, &v, VQSORT_PHASE_CLASSIFICATION, range, find_extent);
    key_extent all = EMPTY_EXTENT;
    for (size_t i = 0; i < pieces; i++)
        all = join_extents(all, v.findings[i].extent);
    self->worker.tally.work += pieces;
    return all;
}

static void write_digits(member *self, interval piece, size_t index, void *context) {
    const visit *v = context;
    (void)index;
    v->a->kernels->write_digits(&v->a->keys, piece, v->fresh, v->rule);
    count_keys(&self->worker, v, piece);
    count_entries(&self->worker, v, piece, v->fresh ? WRITE_ONLY : READ_AND_WRITE);
}

void vqsort_write_digits(member *self, const argsort *a, interval range, bool fresh,
                         digit_rule rule) {
    run(self, &(visit){.a = a, .fresh = fresh, .rule = rule}, VQSORT_PHASE_CLASSIFICATION, range,
        write_digits);
}

static void keep_indices(member *self, interval piece, size_t index, void *context) {
    const visit *v = context;
    (void)index;
    v->a->kernels->keep_indices(&v->a->keys, piece, v->fresh);
    self->worker.tally.work += piece.end - piece.begin;
    count_entries(&self->worker, v, piece, v->fresh ? WRITE_ONLY : READ_AND_WRITE);
}

void vqsort_keep_indices(member *self, const argsort *a, interval range, bool fresh) {
    if (range.begin < range.end)
        run(self, &(visit){.a = a, .fresh = fresh}, VQSORT_PHASE_CLEANUP, range, keep_indices);
}

static void count_digits(member *self, interval piece, size_t index, void *context) {
    const visit *v = context;
    finding *own = &v->findings[index];
    own->less = v->a->kernels->count_digits(&v->a->keys, piece, v->digit, &own->equal);
    count_pass(&self->worker, piece.end - piece.begin, v->n, sizeof(uint64_t), READ_ONLY);
}

interval vqsort_ranks_of_digit(member *self, const argsort *a, interval range, uint64_t digit) {
    visit v = {.a = a, .digit = digit};
    const size_t pieces = run(self, &v, VQSORT_PHASE_CLASSIFICATION, range, count_digits);
    interval ranks = {range.begin, range.begin};
    for (size_t i = 0; i < pieces; i++) {
        ranks.begin += v.findings[i].less;
        ranks.end += v.findings[i].less + v.findings[i].equal;
    }
    self->worker.tally.work += pieces;
    return ranks;
}
