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
    .less = less_mapped,
    .sorted_prefix = sorted_prefix,
    .mirror = mirror,
    .rank = rank_mapped,
};

#endif
