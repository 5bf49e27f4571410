/* The first few rows of a table's order, found in one read and in memory that grows only with k. */
#ifndef VQSORT_PAR_INDICES_BEST_H
#define VQSORT_PAR_INDICES_BEST_H

#include "par/indices/argsort.h"

/* The entries that each thread of a search needs. */
static inline size_t best_capacity(size_t k) {
    return 2 * k + 2 * (size_t)SCANNED_KEYS;
}

/* The list has best_capacity(k) entries for each of `max_threads` threads. 0 < k <= n. */
void vqsort_team_best(member *self, const entry_list *list, size_t k, size_t max_threads,
                      index_array out);

#endif
