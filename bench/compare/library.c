/* This library's entries in the comparison. */
#include "cli/fail.h"
#include "common/keys.h"
#include "common/typed.h"
#include "compare/algorithms.h"
#include "compare/partition.h"
#include "compare/tables.h"

bool samplesort_only;

static vqsort_status order_table(const job *j, const vqsort_options *options) {
    vqsort_column columns[MAX_TABLE_ARRAYS];
    size_t count = 0;
    for (; count < j->value_size / sizeof(uint32_t); count++)
        columns[count] = (vqsort_column){.keys = (uint32_t *)j->values + count,
                                         .type = VQSORT_U32,
                                         .stride = (ptrdiff_t)j->value_size};
    columns[count++] = (vqsort_column){.keys = j->data, .type = j->type};
    return vqsort_order(columns, count, j->n, j->k, j->order, VQSORT_U32, options);
}

static vqsort_status permute_arrays(const job *j, const vqsort_options *options) {
    vqsort_array arrays[MAX_TABLE_ARRAYS];
    return vqsort_permute(arrays, list_arrays(j, arrays), j->n, j->order, VQSORT_U32, options);
}

static vqsort_status full_call(const job *j, size_t first, const vqsort_options *options) {
    const size_t size = key_types[j->type].size;
    const size_t record_size = size + j->value_size;
    char *keys = (char *)j->data + first * size, *records = keys + first * j->value_size;
    switch (j->kind) {
    case CALL_SORT:
        return vqsort_sort(keys, j->n, j->type, options);
    case CALL_RECORDS:
        return vqsort_records(records, j->n, record_size, j->value_size, j->type, options);
    case CALL_BY_KEY:
        return vqsort_by_key(keys, (char *)j->values + first * j->value_size, j->n, j->value_size,
                             j->type, options);
    case CALL_ARGSORT:
        return vqsort_argsort(keys, j->n, j->indices + first, j->type, options);
    case CALL_ARGSELECT:
        return vqsort_argselect(keys, j->n, j->k, j->indices + first, j->type, options);
    case CALL_SELECT:
        return vqsort_select(keys, j->n, j->k, j->type, options);
    case CALL_PARTIAL_SORT:
        return vqsort_partial_sort(keys, j->n, j->k, j->type, options);
    case CALL_SEGMENTS:
        return vqsort_segments(keys, j->offsets, j->rows, j->type, options);
    case CALL_SEGMENTS_BY_KEY:
        return vqsort_segments_by_key(
            keys, (char *)j->values + first * j->value_size, j->value_size, j->offsets,
            sizeof(size_t) == 4 ? VQSORT_U32 : VQSORT_U64, j->rows, j->type, options);
    case CALL_ORDER:
        return order_table(j, options);
    case CALL_ORDER_ROWS:
        return vqsort_order_rows(keys, j->n / j->row_length, j->row_length, j->k, j->order,
                                 VQSORT_U32, j->type, options);
    case CALL_PERMUTE:
        return permute_arrays(j, options);
    case CALL_SELECT_MANY:
        return vqsort_select_many(keys, j->n, j->indices, j->k, j->type, options);
    case CALL_COMPARE:
        return vqsort_compare(records, j->n, record_size, compare_records, (void *)j, options);
    default:
        return VQSORT_INVALID_ARGUMENT;
    }
}

static bool is_plain_sort(const job *j) {
    return j->kind == CALL_SORT && !j->descending && !j->min_is_missing;
}

static bool parallel_supports(const job *j) {
    if (j->kind == CALL_COMPARE)
        return j->type == VQSORT_U64 && !j->descending;
    return j->kind != CALL_PARTITION && (j->kind < CALL_ORDER || j->n <= UINT32_MAX);
}

static void run_parallel(const job *work) {
    const job j = *work; /* a copy, which the calls cannot change, stays in registers */
    const size_t bytes = j.n * key_types[j.type].size;
    const bool typed = is_plain_sort(&j) && !samplesort_only;
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = j.threads;
    options.descending = j.descending;
    options.stable = j.stable;
    options.ties_by_value = j.ties_by_value;
    options.min_is_missing = j.min_is_missing;
    options.samplesort_only = samplesort_only;
    vqsort_status status = VQSORT_OK;
    for (size_t a = 0; a < j.arrays && status == VQSORT_OK; a++)
        status = typed ? typed_parallel((char *)j.data + a * bytes, j.n, j.type, j.threads)
                       : full_call(work, a * j.n, &options);
    require_ok(status);
}

static void run_quicksort(const job *work) {
    const job j = *work;
    const size_t bytes = j.n * key_types[j.type].size;
    vqsort_status status = VQSORT_OK;
    for (size_t a = 0; a < j.arrays && status == VQSORT_OK; a++)
        status = typed_quicksort((char *)j.data + a * bytes, j.n, j.type);
    require_ok(status);
}

static bool partition_supports(const job *j) {
    const key_type *type = &key_types[j->type];
    return j->kind == CALL_PARTITION && !j->descending && type->kind == KEY_SIGNED &&
           type->size > 1;
}

static void run_partition(const job *j) {
    partition_at_zero(j->data, key_types[j->type].size, j->n, j->arrays, j->indices);
}

const algorithm library_parallel = {true, parallel_supports, run_parallel};
const algorithm library_quicksort = {false, is_plain_sort, run_quicksort};
const algorithm library_partition = {false, partition_supports, run_partition};
