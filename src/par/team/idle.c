#include "par/team/idle.h"

static size_t set_count(const team_thread *self) {
    return divide_up(self->size, RANKS_PER_LINE);
}

void vqsort_set_idle(team_thread *self, bool idle) {
    _Atomic unsigned *ranks = &self->team->idle[self->rank / RANKS_PER_LINE].ranks;
    const unsigned own = 1U << self->rank % RANKS_PER_LINE;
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

loop *vqsort_reserved_by(const team_thread *m) {
    loop *l = atomic_load(&m->reserved_by);
    return l && atomic_load(&l->releases) == atomic_load(&m->reservation) ? l : NULL;
}

static bool is_available(const team_thread *m, const loop *l) {
    const loop *reserver = vqsort_reserved_by(m);
    return reserver ? reserver == l : vqsort_may_help(atomic_load(&m->awaited), l);
}

/* Returns how many it woke. */
static size_t invite_from(team *t, size_t set, loop *l, size_t count) {
    team_thread *const *threads = t->threads + set * RANKS_PER_LINE;
    unsigned chosen = 0;
    for (unsigned left = atomic_load(&t->idle[set].ranks); left && count > 0; left &= left - 1) {
        if (is_available(threads[__builtin_ctz(left)], l)) {
            chosen |= left & (0 - left);
            count--;
        }
    }
    if (chosen)
        chosen &= atomic_fetch_and(&t->idle[set].ranks, ~chosen);
    for (unsigned left = chosen; left; left &= left - 1) {
        team_thread *guest = threads[__builtin_ctz(left)];
        atomic_store(&guest->invitation, l);
        vqsort_notify(&guest->wakeups);
    }
    return (size_t)__builtin_popcount(chosen);
}

/* For a narrow loop it asks its neighbours, who share a cache or a node with it. For a wide one
 * each inviter starts somewhere else, so that they do not ask the same threads. */
void vqsort_invite(team_thread *self, loop *l, size_t count, bool wide) {
    const size_t sets = set_count(self);
    const size_t first = self->rank * (wide ? FAN_OUT : 1) / RANKS_PER_LINE;
    for (size_t i = 0; i < sets && count > 0; i++)
        count -= invite_from(self->team, (first + i) % sets, l, count);
}

void vqsort_invite_in_passing(team_thread *self, loop *l) {
    invite_from(self->team, self->idle_cursor++ % set_count(self), l, 1);
}
