/* One table of vector kernels. The build includes this once for each back end and key width, with
 * VQ_BACKEND, VQ_KEY_BITS and the table's name VQ_INSTANCE. */
#ifndef VQSORT_SEQ_INSTANCE_H
#define VQSORT_SEQ_INSTANCE_H

#include "seq/calls.h"
#include "seq/indices/entries.h"
#include "seq/plan/probe.h"
#include "seq/step/classify_tree.h"

static void classify(classification *local) {
    if (local->work->array.form != LAYOUT_PLAIN)
        classify_elements(local);
    else if (local->buckets->has_table)
        classify_by_table(local);
    else
        classify_by_tree(local);
}

static size_t partition(void *keys, size_t n, const void *bound) {
    return partition_keys(keys, n, *(const key *)bound);
}

static void fill(void *to, size_t n, const void *value, const key_map *map) {
    fill_keys(to, n, key_decode(*(const key *)value, map));
}

/* A partition costs by the vector and a classification by the key; they meet near eight keys to a
 * vector. Elements that are swapped one by one cost by the key in both. */
static bool partition_is_cheap(const layout *array) {
    return VQ_KEY_BITS < 128 && reg_lanes() >= 8 &&
           (array->form == LAYOUT_PLAIN || (pair_form_of(array) && array->width <= 8));
}

const key_kernels VQ_INSTANCE = {
    .load = load_keys,
    .store = store_elements,
    .sort_bucket = sort_bucket,
    .choose_splitters = choose_splitters,
    .classify = classify,
    .bucket_of = bucket_of,
    .sorted_prefix = sorted_prefix,
    .partition_is_cheap = partition_is_cheap,
    .uses_scratch = uses_scratch,
    .survey = survey_keys,
    .quicksort = quicksort_plain,
    .sort_short_rows = sort_short_rows,
    .sort_short = sort_short,
    .order = order_elements,
    .sort_all = sort_any,
    .sort_span = sort_span,
    .fill = fill,
    .count_few = count_few,
    .partition = partition,
    .choose_cut = choose_cut,
    .partition_stored = partition_stored,
    .partition_ends = partition_ends,
#if VQ_KEY_BITS < 128
    .partition_packed = partition_packed,
#endif
    .mirror = mirror,
    .less = less_stored,
    .rank = rank_stored,
    .extent = entries_extent,
    .write_digits = write_digits,
    .append_digits = append_digits,
    .list_below = list_below,
    .split_ties = split_ties,
    .keep_indices = keep_indices,
    .count_digits = count_digits,
    .mend_ties = mend_ties,
    .count_buckets = count_buckets,
    .bucket_extent = bucket_extent,
    .distribute = distribute,
};

#endif
