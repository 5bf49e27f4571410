/* vqsort_parallel_for. */
#include "api/entry.h"

typedef struct {
    size_t n, pieces;
    vqsort_loop_body body;
    void *context;
} loop_call;

static void run_ranges(claim *c, void *argument) {
    const loop_call *l = argument;
    do {
        const interval range = share_of((interval){0, l->n}, c->turns.item, l->pieces);
        l->body(range.begin, range.end, l->context);
        c->self->worker.tally.work += range.end - range.begin;
    } while (next_item(c));
}

static void share_ranges(member *self, void *argument) {
    /* Enough to make up for a thread that comes late. */
    enum { PIECES_PER_THREAD = MAX_ITEMS / VQSORT_MAX_THREADS };
    loop_call *l = argument;
    l->pieces = min_size(l->n, self->thread.team ? self->worker.threads * PIECES_PER_THREAD : 1);
    if (l->pieces > 0)
        vqsort_share(self, &(loop_plan){.items = l->pieces, .body = run_ranges, .context = l});
}

vqsort_status vqsort_parallel_for(size_t n, size_t bytes, vqsort_loop_body body, void *context,
                                  const vqsort_options *given) {
    /* A copy is faster than a sort, so it takes more bytes to earn a thread. */
    enum { COPY_DISCOUNT = 2 };
    vqsort_options options;
    if (!body || !vqsort_complete_options(given, &options))
        return VQSORT_INVALID_ARGUMENT;
    /* An index cannot keep more than one thread busy. */
    const size_t effort = bytes / COPY_DISCOUNT < vqsort_tuning.min_stripe_bytes
                              ? effort_of(n, bytes) / COPY_DISCOUNT
                              : effort_of(n, vqsort_tuning.min_stripe_bytes);
    vqsort_launch(
        &(call){&options, NULL, 0, effort, share_ranges, &(loop_call){n, 0, body, context}});
    return VQSORT_OK;
}
