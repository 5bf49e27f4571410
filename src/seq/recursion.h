/* The recursion of one thread, for keys, elements and comparators. The including file first defines
 * `span`, a struct with at least `first` and `n`, and these:
 *
 *   bool split(sorter *, span *whole, span *left, int levels_left)
 *       leaves the right part in *whole; false if it finished the range instead
 *   void release(sorter *, const span *)
 *       for a range that needs no more sorting
 *   heap_access heap_of(sorter *, const span *) */
#ifndef VQSORT_SEQ_RECURSION_H
#define VQSORT_SEQ_RECURSION_H

#include "seq/heapsort.h"
#include "seq/sorter.h"

static void recurse(sorter *s, span *range, int levels_left) {
    while (range->n > 1 && sorter_wants(s, range->first, range->n)) {
        if (levels_left-- == 0) {
            sorter_count_route(s, VQSORT_ROUTE_HEAPSORT, range->n);
            heap_sort(heap_of(s, range), range->first, range->n);
            break;
        }
        span left;
        if (!split(s, range, &left, levels_left + 1))
            break;
        recurse(s, &left, levels_left);
    }
    release(s, range);
}

static void sort_range(sorter *s, span *range) {
    recurse(s, range, vqsort_tuning.levels_per_bit * (int)bit_width(range->n) + 5);
}

#endif
