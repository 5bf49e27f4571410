#include "par/call/pass.h"

typedef struct {
    const pass *p;
    const _Atomic bool *stop;
} running_pass;

static void run_pieces(claim *c, void *context) {
    const running_pass *running = context;
    const pass *p = running->p;
    worker *self = &c->self->worker;
    const bool by_piece = p->shown.begin == p->shown.end;
    if (!by_piece)
        phase_begin(self, p->doing, p->shown.begin, p->shown.end - p->shown.begin);
    do {
        const interval piece = share_of(p->range, c->turns.item, p->pieces);
        if (by_piece)
            phase_begin(self, p->doing, piece.begin, piece.end - piece.begin);
        p->body(c->self, piece, c->turns.item, p->context);
        if (by_piece)
            phase_end(self);
        if (running->stop && atomic_load(running->stop))
            vqsort_drop_items(c);
    } while (next_item(c));
    if (!by_piece)
        phase_end(self);
}

void vqsort_pass_until(member *self, const pass *p, const _Atomic bool *flag) {
    vqsort_share(self, &(loop_plan){.items = p->pieces,
                                    .body = run_pieces,
                                    .context = &(running_pass){p, flag},
                                    .max_threads = p->alone});
}

void vqsort_pass(member *self, const pass *p) {
    vqsort_pass_until(self, p, NULL);
}
