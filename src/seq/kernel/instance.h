/* One table of vector kernels. The build includes this once for each back end and key width, with
 * VQ_BACKEND, VQ_KEY_BITS and the table's name VQ_INSTANCE. */
#ifndef VQSORT_SEQ_KERNEL_INSTANCE_H
#define VQSORT_SEQ_KERNEL_INSTANCE_H

#include "seq/kernel/bucket.h"
#include "seq/kernel/classify_table.h"
#include "seq/kernel/classify_tree.h"
#include "seq/kernel/runs.h"

static void classify(stripe *local) {
    if (local->buckets->has_table)
        classify_by_table(local);
    else
        classify_by_tree(local);
}

static size_t partition(void *keys, size_t n, const void *bound) {
    return partition_keys(keys, n, *(const key *)bound);
}

static size_t partition_stored(const layout *array, size_t first, size_t n, const void *bound) {
    key *keys = (key *)layout_at(array, first);
    size_t count;
    if (array->form == LAYOUT_PLAIN && !map_is_identity(&array->map) && n > SMALL_PARTITION_KEYS) {
        count = encode_and_partition(keys, n, *(const key *)bound, &array->map);
    } else {
        load_elements(array, first, n, keys);
        count = partition(keys, n, bound);
    }
    store_elements(array, first, n, keys);
    return count;
}

/* A partition costs by the vector and a classification by the key; they meet near eight lanes. */
static bool partition_is_cheap(void) {
    return VQ_KEY_BITS < 128 && reg_lanes() >= 8;
}

const key_kernels VQ_INSTANCE = {
    .load = load_elements,
    .store = store_elements,
    .sort_bucket = sort_bucket,
    .choose_splitters = choose_splitters,
    .classify = classify,
    .bucket_of = bucket_of,
    .partition_is_cheap = partition_is_cheap,
    .fill = fill_bucket,
    .quicksort = quicksort_plain,
    .partition = partition,
    .partition_stored = partition_stored,
    .less = less_mapped,
    .sorted_prefix = sorted_prefix,
    .mirror = mirror,
    .rank = rank_mapped,
};

#endif
