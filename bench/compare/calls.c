#include "compare/calls.h"

#include "cli/fail.h"
#include "common/keys.h"

typedef enum payload {
    NO_VALUE,
    AS_KEY,
    OTHER_WORD,
    FILL_RECORD,
    FLAG_COLUMN,
    TWO_COLUMNS,
    FIVE_ARRAYS
} payload;

static const struct {
    const char *name;
    call kind;
    payload value;
    size_t record_size; /* for FILL_RECORD */
    size_t k;           /* 0: the median, the first 1% of keys, or the first 10% of rows */
    row_lengths rows;
    bool stable, options;
} calls[] = {
    {"sort", .kind = CALL_SORT},
    {"records", .kind = CALL_RECORDS, .value = AS_KEY},
    {"by_key", .kind = CALL_BY_KEY, .value = AS_KEY},
    {"argsort", .kind = CALL_ARGSORT},
    {"argselect", .kind = CALL_ARGSELECT},
    {"select", .kind = CALL_SELECT},
    {"partial_sort", .kind = CALL_PARTIAL_SORT},
    {"segments", .kind = CALL_SEGMENTS, .rows = {8, 64}},
    {"compare", .kind = CALL_COMPARE, .value = AS_KEY},
    {"partition", .kind = CALL_PARTITION},
    {"first_100", .kind = CALL_PARTIAL_SORT, .k = 100},
    {"select_10", .kind = CALL_SELECT, .k = 10},
    {"argselect_10", .kind = CALL_ARGSELECT, .k = 10},
    {"records_24", .kind = CALL_RECORDS, .value = FILL_RECORD, .record_size = 24},
    {"records_64", .kind = CALL_RECORDS, .value = FILL_RECORD, .record_size = 64},
    {"records_128", .kind = CALL_RECORDS, .value = FILL_RECORD, .record_size = 128},
    {"by_key_mixed", .kind = CALL_BY_KEY, .value = OTHER_WORD},
    {"by_key_stable", .kind = CALL_BY_KEY, .value = AS_KEY, .stable = true},
    {"segments_2", .kind = CALL_SEGMENTS, .rows = {2, 2}},
    {"compare_512", .kind = CALL_COMPARE, .value = FILL_RECORD, .record_size = 512, .stable = true},
    {"order", .kind = CALL_ORDER, .k = SIZE_MAX},
    {"order_3", .kind = CALL_ORDER, .value = TWO_COLUMNS, .k = SIZE_MAX},
    {"top_10", .kind = CALL_ORDER, .k = 10},
    {"top_1000", .kind = CALL_ORDER, .k = 1000},
    {"rows_top_50", .kind = CALL_ORDER_ROWS, .k = 50, .rows = {50000, 50000}},
    {"rows_32", .kind = CALL_ORDER_ROWS, .k = 32, .rows = {32, 32}},
    {"permute_6", .kind = CALL_PERMUTE, .value = FIVE_ARRAYS},
    {"percentiles", .kind = CALL_SELECT_MANY, .k = 99},
    {"csr", .kind = CALL_SEGMENTS_BY_KEY, .value = OTHER_WORD, .rows = {8, 64}},
    {"csr_short", .kind = CALL_SEGMENTS_BY_KEY, .value = OTHER_WORD, .rows = {2, 4}},
    {"sort_options", .kind = CALL_SORT, .options = true},
    {"arg_options", .kind = CALL_ARGSORT, .options = true},
    {"top_10_flag", .kind = CALL_ORDER, .value = FLAG_COLUMN, .k = 10},
    {"top_10_3", .kind = CALL_ORDER, .value = TWO_COLUMNS, .k = 10},
    {"top_tenth", .kind = CALL_ORDER},
};

const char *call_name(size_t index) {
    return index < COUNT_OF(calls) ? calls[index].name : NULL;
}

job job_of_call(size_t index, vqsort_type type, size_t n) {
    const size_t key_size = key_types[type].size;
    const size_t value_sizes[] = {[AS_KEY] = key_size,
                                  [OTHER_WORD] = key_size == 8 ? 4 : 8,
                                  [FILL_RECORD] = calls[index].record_size - key_size,
                                  [FLAG_COLUMN] = sizeof(uint32_t),
                                  [TWO_COLUMNS] = 2 * sizeof(uint32_t),
                                  [FIVE_ARRAYS] = 5 * key_size};
    const bool prefix = calls[index].kind == CALL_PARTIAL_SORT;
    const size_t row_length = calls[index].kind == CALL_ORDER_ROWS && calls[index].rows.most < n
                                  ? calls[index].rows.most
                                  : n;
    const size_t usual = prefix                            ? (n + 99) / 100
                         : calls[index].kind == CALL_ORDER ? (n + 9) / 10
                                                           : n / 2,
                 last = calls[index].kind >= CALL_ORDER ? row_length : n - !prefix;
    const size_t k = calls[index].k ? calls[index].k : usual;
    return (job){.kind = calls[index].kind,
                 .type = type,
                 .stable = calls[index].stable,
                 .threads = 1,
                 .n = n,
                 .k = k < last ? k : last,
                 .value_size = value_sizes[calls[index].value],
                 .row_length = row_length,
                 .ties_by_value = calls[index].options,
                 .min_is_missing = calls[index].options};
}

row_lengths rows_of_call(size_t index) {
    return calls[index].rows;
}
