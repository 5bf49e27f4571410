/* The thread runtime: openmp.c, pthreads.c, or no_threads.c where there is none. */
#ifndef VQSORT_PAR_THREADS_H
#define VQSORT_PAR_THREADS_H

#include <stdbool.h>
#include <stddef.h>

/* How many threads to ask for here and now, at most `most`. `asked` is 0 for all the caller may
 * use. */
size_t vqsort_usable_threads(size_t asked, size_t most);

/* After that: whether the caller is one of several threads of a parallel region. */
bool vqsort_is_nested(void);

/* `size` may be less than was asked for. */
typedef void (*region_body)(size_t index, size_t size, void *argument);

/* Runs `body` on `threads` threads. More, up to `usable` in all, may stand by in the same region.
 * Returns false, having run nothing, if no threads could be started. */
bool vqsort_run_region(size_t threads, size_t usable, region_body body, void *argument);

/* Ends the idle threads that the library has started itself. */
void vqsort_end_kept_threads(void);

#endif
