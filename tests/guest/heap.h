/* Counts the library's allocations and makes them fail. The linker's --wrap sends them here, which
 * leaves out those inside shared libraries: hwloc and the OpenMP runtime. */
#ifndef TESTS_GUEST_HEAP_H
#define TESTS_GUEST_HEAP_H

#include <stddef.h>

typedef struct {
    size_t requests;
    size_t bytes; /* granted in all, so no less than the peak */
    size_t leaked;
} heap_use;

/* Until stop_watching_heap, the requests numbered [fail_begin, fail_end) fail. */
void watch_heap(size_t fail_begin, size_t fail_end);
heap_use stop_watching_heap(void);

#endif
