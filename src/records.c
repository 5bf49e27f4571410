/* vqsort_records and vqsort_by_key. An element of up to 16 bytes is sorted as one integer, with the
 * payload breaking ties. Larger ones, and stable sorts, go through an argsort. */
#include "entry.h"
#include "par/argsort.h"

typedef struct {
    const layout *array;
    size_t n;
    key_order order;
} keyed_elements;

static void find_order(team t, const void *context, uint64_t *entries) {
    const keyed_elements *e = context;
    vqsort_team_argsort(t, e->array->base + e->array->key_offset, e->array->stride, e->n, e->order,
                        e->n, entries);
}

/* `array` has only its pointers, sizes and key offset set. */
static vqsort_status sort_elements(const layout *array, size_t n, vqsort_type type,
                                   const vqsort_options *given) {
    const size_t key_size = key_type_of(type).size;
    vqsort_options options;
    if (!vqsort_complete_options(given, &options) || key_size == 0 || key_size > array->stride ||
        array->key_offset > array->stride - key_size || !is_array(array->base, n, array->stride) ||
        (array->value_size && !is_array(array->values, n, array->value_size)))
        return VQSORT_INVALID_ARGUMENT;
    const key_order order = order_of(type, &options);
    const bool has_payload = array->stride > key_size || array->value_size > 0;
    const bool fits = array->stride <= MAX_WIDTH && array->value_size <= MAX_WIDTH - array->stride;
    if (!fits || (options.stable && has_payload)) {
        const keyed_elements elements = {array, n, order};
        return vqsort_sort_indirectly(array, n, effort_of(n, MAX_WIDTH), find_order, &elements,
                                      &options);
    }
    const job work = job_for(vqsort_layout(array->base, array->stride, array->key_offset,
                                           array->values, array->value_size, order),
                             n);
    vqsort_run_job(&work, effort_of(n, work.array.width), &options);
    return VQSORT_OK;
}

vqsort_status vqsort_records(void *records, size_t n, size_t record_size, size_t key_offset,
                             vqsort_type type, const vqsort_options *options) {
    const layout array = {.base = records, .stride = record_size, .key_offset = key_offset};
    return sort_elements(&array, n, type, options);
}

vqsort_status vqsort_by_key(void *keys, void *values, size_t n, size_t value_size, vqsort_type type,
                            const vqsort_options *options) {
    const layout array = {
        .base = keys, .stride = key_type_of(type).size, .values = values, .value_size = value_size};
    return sort_elements(&array, n, type, options);
}
