#include "par/pages.h"

#include <stdint.h>

#if defined(__wasi__)

#include <stdlib.h>

/* There are no pages to map, and no nodes. */
void *vqsort_map_pages(size_t bytes) {
    void *memory;
    return bytes <= PTRDIFF_MAX && posix_memalign(&memory, 64, bytes + !bytes) == 0 ? memory : NULL;
}

void vqsort_unmap_pages(void *pages) {
    free(pages);
}

#else

#include <sys/mman.h>
#include <unistd.h>

/* Stands just before the caller's first page. */
typedef struct {
    void *start;
    size_t bytes;
} mapping;

void *vqsort_map_pages(size_t bytes) {
    const size_t alignment =
        bytes >= HUGE_PAGE_BYTES ? HUGE_PAGE_BYTES : (size_t)sysconf(_SC_PAGESIZE);
    if (bytes > PTRDIFF_MAX - alignment)
        return NULL;
    mapping whole = {NULL, bytes + alignment};
    whole.start =
        mmap(NULL, whole.bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (whole.start == MAP_FAILED)
        return NULL;
    char *pages = (char *)whole.start + alignment - (uintptr_t)whole.start % alignment;
    ((mapping *)(void *)pages)[-1] = whole;
#ifdef MADV_HUGEPAGE
    if (bytes >= HUGE_PAGE_BYTES)
        madvise(pages, bytes, MADV_HUGEPAGE);
#endif
    return pages;
}

void vqsort_unmap_pages(void *pages) {
    if (pages) {
        const mapping whole = ((mapping *)pages)[-1];
        munmap(whole.start, whole.bytes);
    }
}

#endif
