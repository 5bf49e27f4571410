/* Selection in each row of a dense matrix. None of this touches Python. */
#ifndef PYTHON_SELECTION_H
#define PYTHON_SELECTION_H

#include "rows.h"

/* They ascend without repeats, and are less than a row's length. */
typedef struct {
    const size_t *at;
    size_t count;
} rank_list;

vqsort_status select_in_rows(void *keys, matrix m, rank_list ranks, vqsort_type type,
                             const vqsort_options *options);

/* Each rank gets the index that a stable argsort would put there. */
vqsort_status argselect_in_rows(const void *keys, matrix m, rank_list ranks, size_t *indices,
                                vqsort_type type, const vqsort_options *options);

#endif
