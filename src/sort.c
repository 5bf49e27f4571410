/* Sorting and selecting bare keys. */
#include "entry.h"

/* Gives the ranks [begin, end) their final keys. */
static vqsort_status settle(void *keys, size_t n, size_t begin, size_t end, vqsort_type type,
                            const vqsort_options *given) {
    vqsort_options options;
    if (!vqsort_complete_options(given, &options) || !are_keys(keys, n, type))
        return VQSORT_INVALID_ARGUMENT;
    const key_order order = order_of(type, &options);
    const size_t size = order.type.size;
    /* A short sort skips the team's set-up, unless the caller watches or steers it. */
    const bool plain = !options.stats && !options.observer && !options.seed;
    if (plain && size > 1 && end - begin == n &&
        n < min_size(options.base_case, DEFAULT_BASE_CASE)) {
        const key_map map = key_map_for(order, size);
        vqsort_kernels(size)->quicksort(keys, n, &map);
        return VQSORT_OK;
    }
    job work = job_for(layout_of_keys(keys, order), n);
    work.want_begin = begin;
    work.want_end = end;
    /* An unwanted key goes through under two partitions, which a team speeds up only out of cache.
     */
    enum { SELECTION_DISCOUNT = 16 };
    const size_t effort = (end - begin) * size + (n - (end - begin)) * size / SELECTION_DISCOUNT;
    vqsort_run_job(&work, effort, &options);
    return VQSORT_OK;
}

vqsort_status vqsort_sort(void *keys, size_t n, vqsort_type type, const vqsort_options *options) {
    return settle(keys, n, 0, n, type, options);
}

vqsort_status vqsort_select(void *keys, size_t n, size_t k, vqsort_type type,
                            const vqsort_options *options) {
    return k < n ? settle(keys, n, k, k + 1, type, options) : VQSORT_INVALID_ARGUMENT;
}

vqsort_status vqsort_partial_sort(void *keys, size_t n, size_t k, vqsort_type type,
                                  const vqsort_options *options) {
    return k <= n ? settle(keys, n, 0, k, type, options) : VQSORT_INVALID_ARGUMENT;
}
