/* The CPU that a thread runs on. */
#ifndef VQSORT_PAR_CPUS_H
#define VQSORT_PAR_CPUS_H

/* -1 if the system does not tell. */
int vqsort_current_cpu(void);

/* If the calling thread runs on this CPU, and may use as many as a team of `threads` needs, it
 * moves to another. Its mask stays as it was. */
void vqsort_make_way(int cpu, int threads);

#endif
