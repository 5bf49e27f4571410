/* Memory that shares no page with the heap, so that it may be given a NUMA policy. */
#ifndef VQSORT_PAR_PAGES_H
#define VQSORT_PAR_PAGES_H

#include <stddef.h>

typedef enum { SMALL_PAGES, HUGE_PAGES /* if they are offered */ } page_kind;

/* Untouched pages, or NULL if memory is short. */
void *vqsort_map_pages(size_t bytes, page_kind kind);
/* A hint, for whole pages that are not touched yet. */
void vqsort_prefer_huge_pages(void *pages, size_t bytes);
/* Takes NULL too. */
void vqsort_unmap_pages(void *pages);

#endif
