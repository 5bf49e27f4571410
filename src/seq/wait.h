/* Waiting for another thread without starving it. */
#ifndef VQSORT_SEQ_WAIT_H
#define VQSORT_SEQ_WAIT_H

/* One round of a wait loop; *rounds starts at 0. Spins at first, then yields, then sleeps. */
void vqsort_back_off(unsigned *rounds);

#endif
