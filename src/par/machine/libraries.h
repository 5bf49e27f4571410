/* The OpenMP runtimes that the dynamic loader has brought into the process. */
#ifndef VQSORT_PAR_LIBRARIES_H
#define VQSORT_PAR_LIBRARIES_H

/* For load time. It keeps the runtime that we use from being unloaded under its idle threads, and
 * looks for a second one. */
void vqsort_check_runtimes(void);

#endif
