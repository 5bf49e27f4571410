/* Heapsort of positions [first, first + n), for any kind of element. */
#ifndef VQSORT_SEQ_HEAPSORT_H
#define VQSORT_SEQ_HEAPSORT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    void *context;
    bool (*less)(void *context, size_t i, size_t j);
    void (*swap)(void *context, size_t i, size_t j);
} heap_access;

static inline void sift_down(heap_access heap, size_t first, size_t node, size_t n) {
    while (node < n / 2) {
        size_t child = 2 * node + 1;
        if (child + 1 < n)
            child += heap.less(heap.context, first + child, first + child + 1);
        if (!heap.less(heap.context, first + node, first + child))
            return;
        heap.swap(heap.context, first + node, first + child);
        node = child;
    }
}

static inline void heap_sort(heap_access heap, size_t first, size_t n) {
    for (size_t node = n / 2; node-- > 0;)
        sift_down(heap, first, node, n);
    while (n-- > 1) {
        heap.swap(heap.context, first, first + n);
        sift_down(heap, first, 0, n);
    }
}

#endif
