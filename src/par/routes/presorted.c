#include "par/routes/presorted.h"

#include "par/call/pass.h"
#include "seq/elements/presorted.h"

typedef struct {
    const job *work;
    _Atomic bool unsorted;
} check;

static void check_piece(member *self, interval piece, size_t index, void *context) {
    check *c = context;
    const job *work = c->work;
    (void)index;
    const size_t n = min_size(piece.end + 1, work->n) - piece.begin;
    const size_t sorted = work->kernels->sorted_prefix(&work->array, piece.begin, n);
    count_pass(&self->worker, min_size(sorted, piece.end - piece.begin), work->whole,
               work->array.width, READ_ONLY);
    if (sorted < n)
        raise_flag(&c->unsorted);
}

bool vqsort_team_is_sorted(member *self, const job *work) {
    if (work->kernels->seems_sorted && !work->kernels->seems_sorted(&work->array, work->n))
        return false;
    check c = {work, false};
    const pass p = pass_over(self, work, activity_in(work, VQSORT_ROUTE_SORTED),
                             (interval){0, work->n}, check_piece, &c);
    /* Reading so many takes less time than calling the team for nothing. */
    enum { FIRST_ELEMENTS = 1024 };
    if (p.pieces > 1 && !vqsort_is_sorted(work, 0, min_size(FIRST_ELEMENTS, work->n / p.pieces)))
        return false;
    vqsort_pass_until(self, &p, &c.unsorted);
    return !atomic_load(&c.unsorted);
}

static void mirror_piece(member *self, interval piece, size_t index, void *context) {
    check *c = context;
    (void)index;
    if (!vqsort_mirror_stripe(c->work, piece.begin, piece.end))
        raise_flag(&c->unsorted);
    count_pass(&self->worker, 2 * (piece.end - piece.begin), c->work->whole, c->work->array.width,
               READ_AND_WRITE);
}

static void check_seams(member *self, interval seams, size_t index, void *context) {
    const pass *mirrored = context;
    check *c = mirrored->context;
    (void)index;
    for (size_t i = seams.begin; i < seams.end; i++) {
        const size_t end = share_of(mirrored->range, i, mirrored->pieces).end;
        const size_t front = max_size(end, 1) - 1, back = c->work->n - end - 1;
        if (!vqsort_is_sorted(c->work, front, front + 2) ||
            !vqsort_is_sorted(c->work, back, back + 2))
            raise_flag(&c->unsorted);
    }
    self->worker.tally.work += 4 * (seams.end - seams.begin);
}

bool vqsort_team_reverse(member *self, const job *work) {
    check c = {work, false};
    pass p = pass_over(self, work, on_route(VQSORT_ROUTE_REVERSED), (interval){0, work->n},
                       mirror_piece, &c);
    p.range.end = work->n / 2;
    vqsort_pass(self, &p);
    vqsort_pass(
        self,
        &(pass){p.doing, p.shown, {0, p.pieces}, pieces_for_probes(p.pieces), check_seams, &p, 0});
    return !atomic_load(&c.unsorted);
}
