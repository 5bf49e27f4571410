/* Who is idle, and waking them for a loop. An invitation only saves time: a loop is finished
 * whether or not anybody comes. */
#ifndef VQSORT_PAR_IDLE_H
#define VQSORT_PAR_IDLE_H

#include "par/team/team.h"

void vqsort_set_idle(team_thread *self, bool idle);

/* Whether a thread that waits for `awaited` may help with `l`: only if that is part of the awaited
 * work. Else its return could be held up, or find its buffers still reserved. Any may if it awaits
 * NULL. */
bool vqsort_may_help(const loop *awaited, const loop *l);

/* The loop slot whose owner has reserved the thread, or NULL if it is free. */
loop *vqsort_reserved_by(const team_thread *m);

/* Wakes up to `count` idle threads that may help. `wide` loops have work for the whole team. */
void vqsort_invite(team_thread *self, loop *l, size_t count, bool wide);
/* At most one, and with one look only. */
void vqsort_invite_in_passing(team_thread *self, loop *l);

#endif
