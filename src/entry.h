/* What the entry points share: checking arguments, and starting a team. */
#ifndef VQSORT_ENTRY_H
#define VQSORT_ENTRY_H

#include "par/sort.h"

/* The caller's options, of whatever release, over the defaults. False if they are invalid. */
bool vqsort_complete_options(const vqsort_options *given, vqsort_options *options);

/* Whether n elements of this size can be at this address. */
static inline bool is_array(const void *address, size_t n, size_t size) {
    size_t bytes;
    return (address || n == 0) && !__builtin_mul_overflow(n, size, &bytes) && bytes <= PTRDIFF_MAX;
}

static inline key_order order_of(vqsort_type type, const vqsort_options *options) {
    return (key_order){key_type_of(type), options->descending, options->nan_first};
}

/* Whether these are keys of a known type. */
static inline bool are_keys(const void *keys, size_t n, vqsort_type type) {
    return key_type_of(type).size > 0 && is_array(keys, n, key_type_of(type).size);
}

static inline layout layout_of_keys(void *keys, key_order order) {
    return vqsort_layout(keys, order.type.size, 0, NULL, 0, order);
}

/* The effort of n elements that each take as long as `bytes` bytes of keys. */
static inline size_t effort_of(size_t n, size_t bytes) {
    size_t effort;
    return __builtin_mul_overflow(n, bytes, &effort) ? SIZE_MAX : effort;
}

void vqsort_run_job(const job *work, size_t effort, const vqsort_options *options);

/* Sorts an array by way of a permutation, which `find` writes to n entries. The array need only
 * have its pointers and sizes set. */
typedef void (*permutation_finder)(team t, const void *context, uint64_t *entries);
vqsort_status vqsort_sort_indirectly(const layout *array, size_t n, size_t effort,
                                     permutation_finder find, const void *context,
                                     const vqsort_options *options);

#endif
