/* The program's OpenMP state: openmp_state.c, or no_openmp.c in a build without it. */
#ifndef VQSORT_PAR_RUNTIME_H
#define VQSORT_PAR_RUNTIME_H

#include "par/machine/mask.h"

/* libomp holds a lock while it starts, before it watches for forks. These two go around a thread's
 * first questions to it, and a child that is forked between them never asks. The first is false
 * in such a child. Only a build with OpenMP has them. */
bool vqsort_begin_meeting(void);
void vqsort_end_meeting(void);

/* The size of a team for which nobody asks another. */
size_t vqsort_default_team(void);

/* The product of the sizes of the parallel regions that the caller is in. */
size_t vqsort_enclosing_threads(void);

/* Adds the CPUs of the places that a team of so many would be bound to. False if it would not be.
 */
bool vqsort_add_places(bit_mask *cpus, size_t threads);

#endif
