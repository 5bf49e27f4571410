/* Memory that shares no page with the heap, so that it may be given a NUMA policy. */
#ifndef VQSORT_PAR_PAGES_H
#define VQSORT_PAR_PAGES_H

#include <stdbool.h>
#include <stddef.h>

/* The usual size on x86-64, AArch64 and RISC-V. */
enum { HUGE_PAGE_BYTES = 2 * 1024 * 1024 };

typedef enum { SMALL_PAGES, HUGE_PAGES /* if they are offered */ } page_kind;

/* Untouched pages, or NULL if memory is short. */
void *vqsort_map_pages(size_t bytes, page_kind kind);
/* Takes NULL too. */
void vqsort_unmap_pages(void *pages);

typedef struct {
    char *start;
    size_t bytes, page;
} page_range;

/* Those that lie inside a range. */
page_range vqsort_whole_pages(const void *start, size_t bytes);
/* Gives those back to the system and loses their contents, so the next touch is a first one. */
void vqsort_drop_pages(void *start, size_t bytes);

/* A trial, before calling a library that does not survive a failed allocation. */
bool vqsort_heap_has_room(size_t bytes);

#endif
