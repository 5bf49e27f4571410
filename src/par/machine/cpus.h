/* The CPUs of the calling thread. Only Linux has masks; elsewhere their calls fail. */
#ifndef VQSORT_PAR_CPUS_H
#define VQSORT_PAR_CPUS_H

#include "par/machine/mask.h"

bool vqsort_get_affinity(bit_mask *cpus);
bool vqsort_set_affinity(const bit_mask *cpus);
/* Sets a mask that was read earlier. If that was all the cpuset had, the thread follows the cpuset
 * again when it grows. */
void vqsort_restore_affinity(const bit_mask *cpus);

/* How many are in its mask, or else in the machine. */
size_t vqsort_allowed_cpus(void);

/* Whether its mask differs from that of the process's main thread. */
bool vqsort_is_pinned_apart(void);

/* -1 if the system does not tell. */
int vqsort_current_cpu(void);

/* Whether it is safe to set masks and memory policies, and to look pages up. A seccomp filter may
 * answer those calls by ending the process, and there is no asking whether it would. */
bool vqsort_may_place(void);

/* If the thread runs on this CPU, and may use as many as a team of `threads` needs, it moves to
 * another. Its mask stays as it was. */
void vqsort_make_way(int cpu, int threads);

#endif
