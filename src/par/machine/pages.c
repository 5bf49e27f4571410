#include "par/machine/pages.h"

#include <stdint.h>
#include <stdlib.h>

bool vqsort_heap_has_room(size_t bytes) {
    void *volatile trial = malloc(bytes);
    const bool granted = trial;
    free(trial);
    return granted;
}

#if defined(__wasi__)

/* There are no pages to map, and no nodes. */
void *vqsort_map_pages(size_t bytes, page_kind kind) {
    (void)kind;
    void *memory;
    return bytes <= PTRDIFF_MAX && posix_memalign(&memory, 64, bytes + !bytes) == 0 ? memory : NULL;
}

void vqsort_unmap_pages(void *pages) {
    free(pages);
}

void vqsort_drop_pages(void *start, size_t bytes) {
    (void)start, (void)bytes;
}

#elif defined(_WIN32)

#include <windows.h>

/* Large pages need a privilege that programs seldom have. */
void *vqsort_map_pages(size_t bytes, page_kind kind) {
    (void)kind;
    return bytes <= PTRDIFF_MAX
               ? VirtualAlloc(NULL, bytes + !bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE)
               : NULL;
}

void vqsort_unmap_pages(void *pages) {
    if (pages)
        VirtualFree(pages, 0, MEM_RELEASE);
}

void vqsort_drop_pages(void *start, size_t bytes) {
    (void)start, (void)bytes;
}

#else

#include <sys/mman.h>
#include <unistd.h>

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

page_range vqsort_whole_pages(const void *start, size_t bytes) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), head = (0 - (uintptr_t)start) % page;
    if (bytes <= head)
        return (page_range){NULL, 0, page};
    return (page_range){(char *)start + head, (bytes - head) / page * page, page};
}

void vqsort_drop_pages(void *start, size_t bytes) {
    const page_range range = vqsort_whole_pages(start, bytes);
    madvise(range.start, range.bytes, MADV_DONTNEED);
}

#endif
