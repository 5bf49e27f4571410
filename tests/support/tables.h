/* Random cases of the calls on tables, against the reference. For property tests and the fuzzer. */
#ifndef TESTS_TABLES_H
#define TESTS_TABLES_H

#include "vqsort.h"

typedef struct {
    const char *keys; /* n > 0 of them. The case makes up whatever else it needs. */
    size_t n;
    vqsort_type type;
    vqsort_options options;
    uint64_t random;
} table_case;

/* Each returns NULL, or what was wrong. */
typedef const char *table_check(table_case *c);
table_check check_order, check_order_rows, check_permute, check_select_many, check_segments_by_key;

#endif
