/* A shared loop over equal pieces of a range, inside one phase. */
#ifndef VQSORT_PAR_CALL_PASS_H
#define VQSORT_PAR_CALL_PASS_H

#include "par/call/member.h"

typedef struct {
    activity doing;
    interval shown; /* the elements that an observer is told of; if empty, each piece */
    interval range;
    size_t pieces; /* at least 1 */
    void (*body)(member *self, interval piece, size_t index, void *context);
    void *context;
    bool alone; /* not worth sharing, whatever its pieces */
} pass;

void vqsort_pass(member *self, const pass *p);

/* The same, but the pieces that are left are dropped once the flag is up. */
void vqsort_pass_until(member *self, const pass *p, const _Atomic bool *flag);

/* The usual pass, over a range of a job's elements. */
static inline pass pass_over(const member *self, const job *work, activity doing, interval range,
                             void (*body)(member *, interval, size_t, void *), void *context) {
    const size_t pieces = vqsort_pieces(&self->worker, work, range.end - range.begin);
    return (pass){doing, range, range, pieces, body, context, false};
}

/* For a pass that takes a few cache misses at each of so many places. */
static inline size_t pieces_for_probes(size_t places) {
    enum { PLACES_PER_PIECE = 128 };
    return divide_up(places, PLACES_PER_PIECE);
}

/* A flag that any piece may raise. It is read first, so that its line stays in all caches. */
static inline void raise_flag(_Atomic bool *flag) {
    if (!atomic_load(flag))
        atomic_store(flag, true);
}

#endif
