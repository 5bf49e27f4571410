/* vqsort_argsort and vqsort_argselect. */
#include "par/argsort.h"

#include <stdlib.h>

#include "entry.h"

typedef struct {
    layout keys;
    size_t n, rank;
    uint64_t *entries;
} argsort_call;

static void run_argsort(member *self, void *argument) {
    const argsort_call *a = argument;
    if (a->n > 0)
        vqsort_team_argsort(self, &a->keys, a->n, a->rank, a->entries);
}

static VQ_NOINLINE vqsort_status find_by_team(const void *keys, size_t n, size_t rank,
                                              size_t *indices, vqsort_type type,
                                              const vqsort_options *given) {
    vqsort_options options;
    if (!vqsort_complete_options(given, &options))
        return VQSORT_INVALID_ARGUMENT;
    /* The indices themselves are the entries, where they are wide enough. */
    const bool in_place = sizeof *indices == sizeof(uint64_t) || n == 0;
    argsort_call a = {layout_of_keys((void *)keys, order_of(type, &options)), n, rank,
                      in_place ? (void *)indices : calloc(n, sizeof(uint64_t))};
    if (!in_place && !a.entries)
        return VQSORT_OUT_OF_MEMORY;
    const size_t bytes = n * sizeof(uint64_t);
    vqsort_launch(
        &(call){&options, a.entries, bytes, effort_of(bytes, rank < n ? 1 : 2), run_argsort, &a});
    if (!in_place) {
        for (size_t i = 0; i < n; i++)
            indices[i] = (size_t)a.entries[i];
        free(a.entries);
    }
    return VQSORT_OK;
}

VQ_INLINE vqsort_status find_indices(const void *keys, size_t n, size_t rank, size_t *indices,
                                     vqsort_type type, const vqsort_options *given) {
    if (!are_keys(keys, n, type) || !is_array(indices, n, sizeof *indices))
        return VQSORT_INVALID_ARGUMENT;
    const vqsort_options *options = short_call(given, n);
    const size_t key_bytes = kernel_key_bytes(key_type_of(type).size);
    const bool selects = rank < n && n > MAX_UNSAMPLED;
    if (!options || selects || sizeof *indices != sizeof(uint64_t) ||
        !is_ordered_on_stack(n, key_bytes))
        return find_by_team(keys, n, rank, indices, type, given);
    const layout array = layout_of_keys((void *)keys, order_of(type, options));
    mark_short_call(options, n, true);
    vqsort_kernels(key_bytes)->order(&array, n, (void *)indices, NO_SCRATCH, options->seed);
    mark_short_call(options, n, false);
    return VQSORT_OK;
}

vqsort_status vqsort_argsort(const void *keys, size_t n, size_t *indices, vqsort_type type,
                             const vqsort_options *options) {
    return find_indices(keys, n, n, indices, type, options);
}

vqsort_status vqsort_argselect(const void *keys, size_t n, size_t k, size_t *indices,
                               vqsort_type type, const vqsort_options *options) {
    return k < n ? find_indices(keys, n, k, indices, type, options) : VQSORT_INVALID_ARGUMENT;
}
