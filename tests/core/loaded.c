#include "loaded.h"

#include "par/machine/cache.h"
#include "seq/tuning.h"

trial width_trial(int index) {
    static const vqsort_type types[] = {VQSORT_I16, VQSORT_I32, VQSORT_I64, VQSORT_I128};
    return new_trial(index / KERNEL_WIDTHS, types[index % KERNEL_WIDTHS], (uint64_t)index);
}

int every_width_and_backend(void) {
    return KERNEL_WIDTHS * backend_count();
}

int compare_loaded(const void *a, const void *b, size_t width) {
    if (width < 16)
        return compare_keys(a, b,
                            width == 2   ? VQSORT_I16
                            : width == 4 ? VQSORT_I32
                                         : VQSORT_I64,
                            NULL);
    const size_t high = VQ_BIG_ENDIAN ? 0 : 8, low = 8 - high;
    const int order = compare_loaded((const char *)a + high, (const char *)b + high, 8);
    return order ? order : compare_loaded((const char *)a + low, (const char *)b + low, 8);
}

key_order trial_order(const trial *t) {
    return order_of(t->type, &t->options);
}

job trial_job(const trial *t, void *keys) {
    return job_for(layout_of(keys, key_size(t->type), 0, NULL, 0, trial_order(t)), t->n);
}

worker trial_worker(const trial *t) {
    const size_t cache = vqsort_tuning.cache_bytes;
    return (worker){.options = &t->options,
                    .threads = 1,
                    .cache_bytes = cache ? cache : DEFAULT_CACHE_BYTES,
                    .random = t->random};
}

job random_job(trial *t) {
    const size_t size = key_size(t->type);
    const size_t payloads[] = {0, 0, size, size, 4, 8, random_size(t, 80)};
    const size_t payload = payloads[random_index(&t->random, COUNT_OF(payloads))];
    const size_t value_size = random_index(&t->random, 3) ? 0 : payload;
    const size_t stride = size + payload - value_size;
    const size_t offsets[] = {0, stride - size, random_index(&t->random, stride - size + 1)};
    const size_t offset = offsets[random_index(&t->random, COUNT_OF(offsets))];
    const size_t alignment = random_index(&t->random, 4) ? 8 : 1;

    char *base = place(t, NULL, t->n * stride, alignment);
    char *values = place(t, NULL, t->n * value_size, alignment);
    fill_random(base, t->n * stride, &t->random);
    fill_random(values, t->n * value_size, &t->random);
    generate_strided(base + offset, t->n, stride, t->type, t->kind, &t->random);
    return job_for(layout_of(base, stride, offset, values, value_size, trial_order(t)), t->n);
}

void release_job(const trial *t, const job *work) {
    release(t, work->array.base, work->n * work->array.stride);
    release(t, work->array.values, work->n * work->array.value_size);
}

uint64_t hash_elements(const layout *array, size_t first, size_t n) {
    const size_t size = array->value_size;
    return multiset_hash(layout_at(array, first), array->stride,
                         size ? array->values + first * size : NULL, size, n);
}
