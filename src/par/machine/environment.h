/* OpenMP's variables, for the threads that the library starts itself. */
#ifndef VQSORT_PAR_ENVIRONMENT_H
#define VQSORT_PAR_ENVIRONMENT_H

#include <stddef.h>

/* OMP_NUM_THREADS and OMP_THREAD_LIMIT; VQSORT_MAX_THREADS if they are unset, invalid or more. */
size_t vqsort_threads_in_environment(void);
size_t vqsort_limit_in_environment(void);

/* The largest stack that any runtime's variable asks for, or 0. */
size_t vqsort_stack_in_environment(void);

#endif
