#include "compare/tables.h"

#include <stdlib.h>
#include <string.h>

#include "cli/fail.h"
#include "common/check.h"

size_t list_arrays(const job *j, vqsort_array *arrays) {
    const size_t size = key_types[j->type].size, count = 1 + j->value_size / size;
    for (size_t a = 0; a < count; a++)
        arrays[a] = (vqsort_array){a ? (char *)j->values + (a - 1) * j->n * size : j->data, size};
    return count;
}

void complete_table(const job *j, uint64_t seed) {
    /* A column by itself is a flag. */
    const uint32_t values = j->value_size > sizeof(uint32_t) ? 100 : 2;
    uint32_t *cells = j->values;
    for (size_t i = 0; j->kind == CALL_ORDER && i < j->n * j->value_size / sizeof *cells; i++)
        cells[i] %= values;
    for (size_t i = 0; j->kind == CALL_SELECT_MANY && i < j->k; i++)
        j->indices[i] = (i + 1) * j->n / (j->k + 1);
    for (size_t i = 0; j->kind == CALL_PERMUTE && i < j->n; i++) {
        const size_t other = random_at(seed, i) % (i + 1);
        j->order[i] = j->order[other];
        j->order[other] = (uint32_t)i;
    }
}

uint64_t hash_of_moves(const job *j, bool moved) {
    vqsort_array arrays[MAX_TABLE_ARRAYS];
    uint64_t hash = 0;
    for (size_t a = 0, count = list_arrays(j, arrays); a < count; a++) {
        for (size_t i = 0; i < j->n; i++) {
            uint64_t words[2] = {0, 0};
            memcpy(words, (char *)arrays[a].data + (moved ? i : j->order[i]) * arrays[a].size,
                   arrays[a].size);
            hash += mix(random_at(a, i) ^ mix(words[0]) ^ words[1]);
        }
    }
    return hash;
}

static int compare_rows(const job *j, view keys, size_t a, size_t b, bool stable) {
    const size_t count = j->value_size / sizeof(uint32_t);
    const uint32_t *cells = j->values;
    for (size_t c = 0; c < count; c++) {
        if (cells[a * count + c] != cells[b * count + c])
            return (cells[a * count + c] < cells[b * count + c]) != j->descending ? -1 : 1;
    }
    const int order = compare_at(keys, a, b);
    return order || !stable ? order : (a > b) - (a < b);
}

static bool are_first(const job *j, view keys, const uint32_t *order, bool stable) {
    bool *listed = memset(allocate(keys.n, 1), 0, keys.n), right = true;
    for (size_t i = 0; right && i < j->k; i++) {
        right = order[i] < keys.n && !listed[order[i]] &&
                (i == 0 || compare_rows(j, keys, order[i - 1], order[i], stable) <= 0);
        if (right)
            listed[order[i]] = true;
    }
    for (size_t row = 0; right && row < keys.n; row++)
        right = listed[row] || compare_rows(j, keys, order[j->k - 1], row, stable) <= 0;
    free(listed);
    return right;
}

/* Each rank splits the keys from the one before it to the one after. */
static bool are_settled(const job *j, view keys) {
    for (size_t i = 0; i < j->k; i++) {
        const size_t begin = i > 0 ? j->indices[i - 1] : 0,
                     end = i + 1 < j->k ? j->indices[i + 1] + 1 : j->n;
        if (!is_selected(subview(keys, begin, end - begin), j->indices[i] - begin))
            return false;
    }
    return true;
}

bool table_is_right(const job *j, bool stable) {
    view keys = view_of(j->data, j->n, j->type);
    keys.descending = j->descending;
    if (j->kind == CALL_SELECT_MANY)
        return are_settled(j, keys);
    for (size_t row = 0; row < j->n / j->row_length; row++) {
        if (!are_first(j, subview(keys, row * j->row_length, j->row_length), j->order + row * j->k,
                       stable))
            return false;
    }
    return true;
}
