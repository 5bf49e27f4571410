#include "heap.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <sys/mman.h>

static _Atomic bool watching;
static _Atomic size_t requests, granted_bytes, blocks;
static size_t failing[2];

void watch_heap(size_t fail_begin, size_t fail_end) {
    failing[0] = fail_begin;
    failing[1] = fail_end;
    requests = granted_bytes = blocks = 0;
    watching = true;
}

heap_use stop_watching_heap(void) {
    watching = false;
    return (heap_use){requests, granted_bytes, blocks};
}

static bool grant(size_t bytes) {
    if (!watching)
        return true;
    const size_t number = requests++;
    if (failing[0] <= number && number < failing[1])
        return false;
    granted_bytes += bytes;
    blocks++;
    return true;
}

// NOLINTBEGIN(bugprone-reserved-identifier)
void *__real_malloc(size_t bytes);
void *__real_calloc(size_t count, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t bytes);
int __real_posix_memalign(void **memory, size_t alignment, size_t bytes);
void __real_free(void *memory);
void *__real_mmap(void *at, size_t bytes, int protection, int flags, int file, off_t offset);
int __real_munmap(void *at, size_t bytes);

void *__wrap_malloc(size_t bytes) {
    return grant(bytes) ? __real_malloc(bytes) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    return grant(count * size) ? __real_calloc(count, size) : NULL;
}

void *__wrap_aligned_alloc(size_t alignment, size_t bytes) {
    return grant(bytes) ? __real_aligned_alloc(alignment, bytes) : NULL;
}

int __wrap_posix_memalign(void **memory, size_t alignment, size_t bytes) {
    return grant(bytes) ? __real_posix_memalign(memory, alignment, bytes) : ENOMEM;
}

void __wrap_free(void *memory) {
    blocks -= watching && memory;
    __real_free(memory);
}

void *__wrap_mmap(void *at, size_t bytes, int protection, int flags, int file, off_t offset) {
    return grant(bytes) ? __real_mmap(at, bytes, protection, flags, file, offset)
                        : MAP_FAILED; // NOLINT(performance-no-int-to-ptr)
}

int __wrap_munmap(void *at, size_t bytes) {
    blocks -= watching;
    return __real_munmap(at, bytes);
}

/* This trial belongs to the allocations of hwloc and the OpenMP runtime. */
bool __wrap_vqsort_heap_has_room(size_t bytes) {
    (void)bytes;
    return true;
}
// NOLINTEND(bugprone-reserved-identifier)
