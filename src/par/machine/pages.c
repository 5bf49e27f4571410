#include "par/machine/pages.h"

#include <stdbool.h>
#include <stdint.h>

#if defined(__wasi__)

#include <stdlib.h>

/* There are no pages to map, and no nodes. */
void *vqsort_map_pages(size_t bytes, page_kind kind) {
    (void)kind;
    void *memory;
    return bytes <= PTRDIFF_MAX && posix_memalign(&memory, 64, bytes + !bytes) == 0 ? memory : NULL;
}

void vqsort_unmap_pages(void *pages) {
    free(pages);
}

#else

#include <sys/mman.h>
#include <unistd.h>

/* The usual size on x86-64, AArch64 and RISC-V. */
enum { HUGE_PAGE_BYTES = 2 * 1024 * 1024 };

/* Stands just before the caller's first page. */
typedef struct {
    void *start;
    size_t bytes;
} mapping;

void *vqsort_map_pages(size_t bytes, page_kind kind) {
    const bool huge = kind == HUGE_PAGES && bytes >= HUGE_PAGE_BYTES;
    const size_t alignment = huge ? HUGE_PAGE_BYTES : (size_t)sysconf(_SC_PAGESIZE);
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
    madvise(pages, bytes, huge ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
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

void vqsort_prefer_huge_pages(void *pages, size_t bytes) {
#ifdef MADV_HUGEPAGE
    const size_t skipped = (0 - (uintptr_t)pages) % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)pages + skipped, bytes - skipped, MADV_HUGEPAGE);
#else
    (void)pages, (void)bytes;
#endif
}
