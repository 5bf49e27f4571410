/* Memory that shares no page with the heap, so that it may be given a NUMA policy. */
#ifndef VQSORT_PAR_PAGES_H
#define VQSORT_PAR_PAGES_H

#include <stddef.h>

/* Untouched pages; huge ones from HUGE_PAGE_BYTES on, if offered. NULL if memory is short. */
void *vqsort_map_pages(size_t bytes);
/* Takes NULL too. */
void vqsort_unmap_pages(void *pages);

/* The usual size on x86-64, AArch64 and RISC-V. */
enum { HUGE_PAGE_BYTES = 2 * 1024 * 1024 };

#endif
