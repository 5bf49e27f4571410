/* A program of 0.2.0: the calls that it added, and the ways in which their arrays may share memory.
 * Lines are only ever added. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <vqsort.h>

static void require(bool holds, const char *what) {
    if (holds)
        return;
    fprintf(stderr, "wrong: %s\n", what);
    exit(EXIT_FAILURE);
}

static void tables(void) {
    struct {
        int64_t day;
        float price;
    } rows[] = {{2, 1}, {INT64_MIN, 5}, {2, 3}, {1, 0}};
    const vqsort_column columns[] = {{&rows->day, VQSORT_I64, sizeof *rows, false, false},
                                     {&rows->price, VQSORT_F32, sizeof *rows, true, false},
                                     {&rows->day, VQSORT_I64, sizeof *rows, false, false}};
    int32_t order[4];
    require(!vqsort_order(columns, 3, 4, 4, order, VQSORT_I32,
                          &(vqsort_options){.min_is_missing = true}) &&
                !memcmp(order, (int32_t[]){3, 2, 0, 1}, sizeof order),
            "order");
    char names[] = "abcd";
    const vqsort_array arrays[] = {{rows, sizeof *rows}, {NULL, 0}, {names, 1}};
    require(!vqsort_permute(arrays, 3, 4, order, VQSORT_I32, NULL) && !strcmp(names, "dcab") &&
                rows[0].day == 1,
            "permute");
}

/* 0.2.0 did not read a column's padding, so a program need not have set it. */
static void padding(void) {
    const int8_t keys[] = {1, INT8_MIN, 0};
    for (int filling = 1; filling <= UINT8_MAX; filling++) {
        vqsort_column column;
        memset(&column, filling, sizeof column);
        column.keys = keys, column.type = VQSORT_I8, column.stride = 0;
        column.descending = column.nan_first = false;
        uint32_t order[3];
        require(!vqsort_order(&column, 1, 3, 3, order, VQSORT_U32, NULL) && order[0] == 1,
                "a column's padding");
    }
}

static void neighbours(void) {
    int32_t all[] = {3, 1, 2, 30, 10, 20, 0, 1, 3};
    require(!vqsort_segments_by_key(all, all + 3, 4, all + 6, VQSORT_I32, 2, VQSORT_I32, NULL) &&
                all[1] == 1 && all[4] == 10,
            "segments_by_key");
    require(!vqsort_by_key(all, all + 3, 3, 4, VQSORT_I32, NULL) && all[5] == 30, "by_key");
    require(!vqsort_by_key(all, all, 3, 0, VQSORT_I32, NULL), "values of no size");
    require(!vqsort_order_rows(all, 2, 3, 1, all + 6, VQSORT_I32, VQSORT_I32,
                               &(vqsort_options){.descending = true}) &&
                all[6] == 2 && all[7] == 2,
            "order_rows");
    require(!vqsort_select_many(all, 6, (size_t[]){5, 0}, 2, VQSORT_I32, NULL) && all[5] == 30,
            "select_many");

    /* A row of indices between two rows of keys, in a column that steps over it. */
    int32_t matrix[] = {5, 0, 0, 4};
    const vqsort_column column = {matrix, VQSORT_I32, 3 * sizeof *matrix, false, false};
    require(!vqsort_order(&column, 1, 2, 2, matrix + 1, VQSORT_I32, NULL) && matrix[1] == 1,
            "indices between keys");
}

static void add_up(size_t begin, size_t end, void *sum) {
    *(size_t *)sum += end - begin;
}

int main(void) {
    tables();
    padding();
    neighbours();
    size_t sum = 0;
    require(!vqsort_parallel_for(9, 1, add_up, &sum, &(vqsort_options){.threads = 1}) && sum == 9,
            "parallel_for");
    vqsort_release_memory();
    return EXIT_SUCCESS;
}
