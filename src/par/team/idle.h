/* Who is idle, and waking them for a loop. An invitation only saves time: a loop is finished
 * whether or not anybody comes. */
#ifndef VQSORT_PAR_IDLE_H
#define VQSORT_PAR_IDLE_H

#include "par/team/team.h"

void vqsort_set_idle(member *self, bool idle);

/* Whether a thread that waits for `awaited` may help with `l`: only if that is part of the awaited
 * work. Else its return could be held up, or find its buffers still lent. Any may if it awaits
 * NULL. */
bool vqsort_may_help(const loop *awaited, const loop *l);

/* The loop slot whose owner has the member's buffers, or NULL if they are free. */
loop *vqsort_creditor(const member *m);

/* Wakes up to `count` idle threads that may help. `wide` loops have work for the whole team. */
void vqsort_invite(member *self, loop *l, size_t count, bool wide);
/* At most one, and with one look only. */
void vqsort_invite_in_passing(member *self, loop *l);

#endif
