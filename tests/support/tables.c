#include "tables.h"

#include <stdlib.h>
#include <string.h>

#include "inputs.h"
#include "reference.h"

enum { MAX_COLUMNS = 6, MAX_ARRAYS = 4, MAX_RANKS = 1500, CANARY = 0xA5 };

/* Up to `most`, with every order of magnitude as likely. */
static size_t any_count(table_case *c, size_t most) {
    size_t limit = most;
    for (size_t shift = random_index(&c->random, 16); shift > 0 && limit > 8; shift--)
        limit /= 2;
    return random_index(&c->random, limit + 1);
}

/* ---- Indices ---- */

typedef struct {
    vqsort_type type;
    size_t count;
    unsigned char *bytes; /* with a canary after them */
} index_list;

static index_list any_indices(table_case *c, size_t count) {
    const vqsort_type type = (vqsort_type)(VQSORT_I32 + random_index(&c->random, 4));
    const size_t bytes = count * key_size(type) + 1;
    return (index_list){type, count, memset(allocate(bytes), CANARY, bytes)};
}

static uint64_t get(index_list list, size_t i) {
    const void *base = list.bytes;
    return key_size(list.type) == 4 ? ((const uint32_t *)base)[i] : ((const uint64_t *)base)[i];
}

static void set(index_list list, size_t i, uint64_t index) {
    void *base = list.bytes;
    if (key_size(list.type) == 4)
        ((uint32_t *)base)[i] = (uint32_t)index;
    else
        ((uint64_t *)base)[i] = index;
}

static bool free_indices(index_list list) {
    const bool intact = list.bytes[list.count * key_size(list.type)] == CANARY;
    free(list.bytes);
    return intact;
}

/* ---- Orders ---- */

typedef struct {
    vqsort_column columns[MAX_COLUMNS];
    size_t count, n;
    const vqsort_options *options;
} reference_table;

static const char *cell(const vqsort_column *column, size_t row) {
    const ptrdiff_t stride = column->stride ? column->stride : (ptrdiff_t)key_size(column->type);
    return (const char *)column->keys + (ptrdiff_t)row * stride;
}

/* 0 if NaNs of different bits decide, as their order is not specified. */
static int compare_rows(const reference_table *t, size_t i, size_t j) {
    for (const vqsort_column *column = t->columns; column < t->columns + t->count; column++) {
        vqsort_options options = *t->options;
        options.descending |= column->descending;
        options.nan_first |= column->nan_first;
        if (!keys_tie(cell(column, i), cell(column, j), column->type, &options))
            return compare_keys(cell(column, i), cell(column, j), column->type, &options);
    }
    return i < j ? -1 : 1;
}

/* They are k different rows in order, and no other comes before the last. */
static bool are_first_rows(const reference_table *t, index_list list, size_t first, size_t k) {
    bool *listed = memset(allocate(t->n), 0, t->n), right = true;
    size_t last = 0;
    for (size_t i = 0; right && i < k; i++) {
        const uint64_t row = get(list, first + i);
        right = row < t->n && !listed[row] && (i == 0 || compare_rows(t, last, (size_t)row) <= 0);
        if (right)
            listed[last = (size_t)row] = true;
    }
    for (size_t row = 0; right && k > 0 && row < t->n; row++)
        right = listed[row] || compare_rows(t, last, row) <= 0;
    free(listed);
    return right;
}

/* In memory that ends with the last key. */
static vqsort_column any_column(table_case *c, const char *keys, vqsort_type type, char **memory) {
    const size_t size = key_size(type), form = random_index(&c->random, 4);
    const size_t gaps[] = {0, 0, size, random_index(&c->random, 20)}, stride = size + gaps[form];
    const size_t skew = form == 3 ? random_index(&c->random, 3) : 0;
    const bool backwards = form > 0 && random_index(&c->random, 3) == 0;
    *memory = allocate(skew + (c->n - 1) * stride + size);
    const vqsort_column column = {*memory + skew + (backwards ? (c->n - 1) * stride : 0), type,
                                  form == 0   ? 0
                                  : backwards ? -(ptrdiff_t)stride
                                              : (ptrdiff_t)stride,
                                  random_index(&c->random, 4) == 0,
                                  random_index(&c->random, 4) == 0};
    for (size_t row = 0; row < c->n; row++)
        memcpy((char *)cell(&column, row), keys + row * size, size);
    return column;
}

static size_t any_k(table_case *c, size_t n) {
    return random_index(&c->random, 3) ? any_count(c, n) : n;
}

const char *check_order(table_case *c) {
    static const shape tied[] = {SHAPE_EQUAL, SHAPE_FEW_VALUES, SHAPE_EXTREMES, SHAPE_DOMINANT};
    reference_table t = {.count =
                             random_index(&c->random, 3) ? 1 + any_count(c, MAX_COLUMNS - 1) : 1,
                         .n = c->n,
                         .options = &c->options};
    char *memory[MAX_COLUMNS] = {NULL};
    const size_t own = random_index(&c->random, t.count);
    for (size_t i = 0; i < t.count; i++) {
        const vqsort_type type = (vqsort_type)random_index(&c->random, TYPE_COUNT);
        const shape kind = random_index(&c->random, 2)
                               ? tied[random_index(&c->random, 4)]
                               : (shape)random_index(&c->random, SHAPE_COUNT);
        char *keys = generate(c->n, type, kind, &c->random);
        t.columns[i] =
            any_column(c, i == own ? c->keys : keys, i == own ? c->type : type, &memory[i]);
        free(keys);
    }
    const index_list out = any_indices(c, any_k(c, c->n));
    const bool right = vqsort_order(t.columns, t.count, c->n, out.count, out.bytes, out.type,
                                    &c->options) == VQSORT_OK &&
                       are_first_rows(&t, out, 0, out.count);
    for (size_t i = 0; i < t.count; i++)
        free(memory[i]);
    return free_indices(out) && right ? NULL : "order";
}

const char *check_order_rows(table_case *c) {
    const size_t length = random_index(&c->random, 2) ? 1 + any_count(c, c->n - 1)
                                                      : (c->n - 1) / (1 + any_count(c, 9)) + 1;
    const size_t rows = c->n / length, k = any_k(c, length);
    const index_list out = any_indices(c, rows * k);
    bool right = vqsort_order_rows(c->keys, rows, length, k, out.bytes, out.type, c->type,
                                   &c->options) == VQSORT_OK;
    for (size_t row = 0; right && row < rows; row++) {
        const vqsort_column column = {.keys = c->keys + row * length * key_size(c->type),
                                      .type = c->type};
        right =
            are_first_rows(&(reference_table){{column}, 1, length, &c->options}, out, row * k, k);
    }
    return free_indices(out) && right ? NULL : "order_rows";
}

/* ---- Moves ---- */

static size_t any_size(table_case *c) {
    const size_t sizes[] = {4, 8, random_index(&c->random, 20),
                            c->n < 3000 ? random_index(&c->random, 1300) : 16};
    return sizes[random_index(&c->random, 4)];
}

static void shuffle(table_case *c, index_list order) {
    for (size_t i = 0; i < c->n; i++) {
        const size_t j = random_index(&c->random, i + 1);
        set(order, i, get(order, j));
        set(order, j, i);
    }
}

const char *check_permute(table_case *c) {
    const size_t n = c->n, count = random_index(&c->random, MAX_ARRAYS + 1);
    vqsort_array arrays[MAX_ARRAYS] = {{NULL, 0}};
    char *inputs[MAX_ARRAYS];
    for (size_t a = 0; a < count; a++) {
        const size_t size = any_size(c);
        fill_random(inputs[a] = allocate(n * size), n * size, &c->random);
        arrays[a] = (vqsort_array){duplicate(inputs[a], n * size), size};
    }
    const index_list order = any_indices(c, n);
    shuffle(c, order);
    const bool spoilt = random_index(&c->random, 4) == 0;
    const size_t at = random_index(&c->random, n);
    const uint64_t faults[] = {n, UINT64_MAX, n > 1 ? get(order, (at + 1) % n) : 1};
    if (spoilt)
        set(order, at, faults[random_index(&c->random, 3)]);
    bool right = vqsort_permute(arrays, count, n, order.bytes, order.type, &c->options) ==
                 (spoilt ? VQSORT_INVALID_ARGUMENT : VQSORT_OK);
    for (size_t a = 0; a < count; a++) {
        const size_t size = arrays[a].size;
        for (size_t i = 0; right && i < n; i++)
            right = memcmp((char *)arrays[a].data + i * size,
                           inputs[a] + (spoilt ? i : (size_t)get(order, i)) * size, size) == 0;
        free(arrays[a].data);
        free(inputs[a]);
    }
    return free_indices(order) && right ? NULL : "permute";
}

/* No key is earlier than the last wanted one before it, or later than the next. */
static bool are_settled(const table_case *c, const char *keys, const bool *wanted) {
    const size_t size = key_size(c->type);
    const char *before = NULL, *after = NULL;
    for (size_t i = 0, j = c->n - 1; i < c->n; i++, j--) {
        if ((before && compare_keys(before, keys + i * size, c->type, &c->options) > 0) ||
            (after && compare_keys(keys + j * size, after, c->type, &c->options) > 0))
            return false;
        before = wanted[i] ? keys + i * size : before;
        after = wanted[j] ? keys + j * size : after;
    }
    return true;
}

const char *check_select_many(table_case *c) {
    const size_t size = key_size(c->type), count = any_count(c, MAX_RANKS);
    const size_t first = any_count(c, c->n - 1), span = random_index(&c->random, 3)
                                                            ? c->n - first
                                                            : 1 + any_count(c, c->n - first - 1);
    char *keys = duplicate(c->keys, c->n * size);
    size_t *ranks = allocate(count * sizeof *ranks);
    bool *wanted = memset(allocate(c->n), 0, c->n);
    for (size_t i = 0; i < count; i++)
        wanted[ranks[i] = first + random_index(&c->random, span)] = true;
    const bool right =
        vqsort_select_many(keys, c->n, ranks, count, c->type, &c->options) == VQSORT_OK &&
        are_settled(c, keys, wanted) &&
        multiset_hash(keys, size, NULL, 0, c->n) == multiset_hash(c->keys, size, NULL, 0, c->n);
    free(wanted);
    free(ranks);
    free(keys);
    return right ? NULL : "select_many";
}

typedef struct {
    const char *keys, *values;
    size_t value_size;
} pairs;

/* Values of four bytes or more start with their position. Keys alone are found again by their bits.
 */
static bool is_stable(const table_case *c, pairs now, size_t begin, size_t end) {
    const size_t size = key_size(c->type);
    for (size_t i = begin, source = begin; i < end; i++) {
        const char *key = now.keys + i * size;
        const bool tied = i > begin && keys_tie(key - size, key, c->type, &c->options);
        uint32_t a = 0, b = 1;
        if (tied && now.value_size >= sizeof a) {
            memcpy(&a, now.values + (i - 1) * now.value_size, sizeof a);
            memcpy(&b, now.values + i * now.value_size, sizeof b);
        }
        if (a > b)
            return false;
        if (now.value_size > 0 || end - begin > 300)
            continue;
        for (source = tied ? source + 1 : begin;
             source < end && !keys_tie(c->keys + source * size, key, c->type, &c->options);)
            source++;
        if (source == end || memcmp(c->keys + source * size, key, size) != 0)
            return false;
    }
    return true;
}

static bool is_sorted_row(const table_case *c, pairs now, pairs before, size_t begin, size_t end) {
    const size_t size = key_size(c->type), v = now.value_size, n = end - begin;
    return is_in_order(now.keys + begin * size, n, size, c->type, &c->options) &&
           multiset_hash(now.keys + begin * size, size, now.values + begin * v, v, n) ==
               multiset_hash(before.keys + begin * size, size, before.values + begin * v, v, n) &&
           (!c->options.stable || is_stable(c, now, begin, end));
}

const char *check_segments_by_key(table_case *c) {
    const size_t n = c->n, size = key_size(c->type),
                 v = random_index(&c->random, 5) ? any_size(c) : 0;
    char *keys = duplicate(c->keys, n * size), *input = allocate(n * v);
    fill_random(input, n * v, &c->random);
    for (uint32_t i = 0; v >= sizeof i && i < n; i++)
        memcpy(input + i * v, &i, sizeof i);
    char *values = duplicate(input, n * v);
    const index_list offsets = any_indices(c, n + 1);
    const size_t longest = 1 + any_count(c, n), first = any_count(c, n / 8),
                 stop = n - any_count(c, n / 8);
    size_t rows = 0, last = first;
    for (set(offsets, 0, first); rows < n && last < stop; set(offsets, ++rows, last)) {
        last += random_index(&c->random, longest + 1);
        last = last < stop ? last : stop;
    }
    bool right = vqsort_segments_by_key(keys, v ? values : NULL, v, offsets.bytes, offsets.type,
                                        rows, c->type, &c->options) == VQSORT_OK;
    for (size_t row = 0; right && row < rows; row++)
        right = is_sorted_row(c, (pairs){keys, values, v}, (pairs){c->keys, input, v},
                              (size_t)get(offsets, row), (size_t)get(offsets, row + 1));
    right = right && memcmp(keys, c->keys, first * size) == 0 &&
            memcmp(values, input, first * v) == 0 &&
            memcmp(keys + last * size, c->keys + last * size, (n - last) * size) == 0 &&
            memcmp(values + last * v, input + last * v, (n - last) * v) == 0;
    free(values);
    free(input);
    free(keys);
    return free_indices(offsets) && right ? NULL : "segments_by_key";
}
