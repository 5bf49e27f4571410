/* The Quicksort recursion, shared by the vector kernels and the comparator's. The including file
 * first defines `span`, a struct with at least `first` and `n`, and these:
 *
 *   size_t base_case_limit(void)
 *   void base_case(sorter *, size_t first, size_t n)
 *   void split(sorter *, span *whole, span *left)   leaves the right part in *whole; a part that is
 *                                                   finished gets n = 0
 *   heap_access heap_of(sorter *) */
#ifndef VQSORT_SEQ_RECURSION_H
#define VQSORT_SEQ_RECURSION_H

#include "seq/heapsort.h"
#include "seq/sorter.h"

static void recurse(sorter *s, span *range, int levels_left) {
    while (range->n > 1 && sorter_wants(s, range->first, range->n)) {
        sorter_count_pass(s, range->n);
        if (range->n <= base_case_limit()) {
            base_case(s, range->first, range->n);
            return;
        }
        if (levels_left-- == 0) {
            s->heapsorts++;
            heap_sort(heap_of(s), range->first, range->n);
            return;
        }
        span left;
        split(s, range, &left);
        recurse(s, &left, levels_left);
    }
}

static void quicksort_span(sorter *s, span range) {
    recurse(s, &range, vqsort_tuning.levels_per_bit * (int)bit_width(range.n) + 4);
}

#endif
