#include "par/team/idle.h"

static size_t set_count(const member *self) {
    return divide_up(self->worker.threads, RANKS_PER_LINE);
}

void vqsort_set_idle(member *self, bool idle) {
    _Atomic unsigned *ranks = &self->team->idle[self->worker.rank / RANKS_PER_LINE].ranks;
    const unsigned own = 1U << self->worker.rank % RANKS_PER_LINE;
    if (idle)
        atomic_fetch_or(ranks, own);
    else if (atomic_load(ranks) & own)
        atomic_fetch_and(ranks, ~own);
}

bool vqsort_may_help(const loop *awaited, const loop *l) {
    /* The chain of a loop that has closed may lead anywhere, in circles too. */
    enum { MAX_ANCESTORS = 64 };
    for (int i = 0; awaited && l && l != awaited && i < MAX_ANCESTORS; i++)
        l = atomic_load(&l->parent);
    return !awaited || l == awaited;
}

loop *vqsort_creditor(const member *m) {
    loop *l = atomic_load(&m->lent_to);
    return l && atomic_load(&l->loans) == atomic_load(&m->loan) ? l : NULL;
}

static bool is_available(const member *m, const loop *l) {
    const loop *creditor = vqsort_creditor(m);
    return creditor ? creditor == l : vqsort_may_help(atomic_load(&m->awaited), l);
}

/* Returns how many it woke. */
static size_t invite_from(team *t, size_t set, loop *l, size_t count) {
    member *members = t->members + set * RANKS_PER_LINE;
    unsigned chosen = 0;
    for (unsigned left = atomic_load(&t->idle[set].ranks); left && count > 0; left &= left - 1) {
        if (is_available(&members[__builtin_ctz(left)], l)) {
            chosen |= left & (0 - left);
            count--;
        }
    }
    if (chosen)
        chosen &= atomic_fetch_and(&t->idle[set].ranks, ~chosen);
    for (unsigned left = chosen; left; left &= left - 1) {
        member *guest = &members[__builtin_ctz(left)];
        atomic_store(&guest->invitation, l);
        vqsort_ring(&guest->bell);
    }
    return (size_t)__builtin_popcount(chosen);
}

/* For a narrow loop it asks its neighbours, who share a cache or a node with it. For a wide one
 * each inviter starts somewhere else, so that they do not ask the same threads. */
void vqsort_invite(member *self, loop *l, size_t count, bool wide) {
    const size_t sets = set_count(self);
    const size_t first = self->worker.rank * (wide ? FAN_OUT : 1) / RANKS_PER_LINE;
    for (size_t i = 0; i < sets && count > 0; i++)
        count -= invite_from(self->team, (first + i) % sets, l, count);
}

void vqsort_invite_in_passing(member *self, loop *l) {
    invite_from(self->team, self->idle_cursor++ % set_count(self), l, 1);
}
