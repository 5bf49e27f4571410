#include "compare/workload.h"

#include <stdlib.h>
#include <string.h>

#include "cli/fail.h"
#include "common/check.h"
#include "common/shapes.h"
#include "compare/calls.h"
#include "compare/tables.h"

enum {
    BATCH_BYTES = 256 * 1024, /* of small arrays timed together: inside any recent L2 cache */
    KEPT_BATCHES = 32,
    MAX_KEPT_BYTES = 2000000000
};

typedef struct buffer {
    void *memory;
    size_t capacity;
} buffer;

/* Buffers only grow, so that page faults are paid once and outside the timing. */
static void *reserve(buffer *b, size_t bytes) {
    if (bytes > b->capacity) {
        free(b->memory);
        *b = (buffer){allocate(bytes, 1), bytes};
    }
    return b->memory;
}

static bool has_records(const job *j) {
    return j->kind == CALL_RECORDS || j->kind == CALL_COMPARE;
}

static bool has_indices(const job *j) {
    return j->kind == CALL_ARGSORT || j->kind == CALL_ARGSELECT;
}

static bool has_segments(const job *j) {
    return j->kind == CALL_SEGMENTS || j->kind == CALL_SEGMENTS_BY_KEY;
}

static bool is_table(const job *j) {
    return j->kind >= CALL_ORDER;
}

size_t element_size(const job *j) {
    return key_types[j->type].size + j->value_size;
}

/* Of the second array, which starts on a cache line. */
static size_t values_offset(const job *j) {
    return (j->arrays * j->n * key_types[j->type].size + 63) / 64 * 64;
}

static size_t batch_bytes(const job *j) {
    return values_offset(j) + j->arrays * j->n * j->value_size;
}

workload workload_at(point p) {
    static buffer data, extra;
    job j = job_of(p);
    const size_t bytes = j.n * element_size(&j);
    j.arrays = bytes < BATCH_BYTES && !is_table(&j) ? BATCH_BYTES / bytes : 1;
    j.data = reserve(&data, batch_bytes(&j));
    if (j.value_size && !has_records(&j))
        j.values = (char *)j.data + values_offset(&j);
    if (j.kind == CALL_SELECT_MANY)
        j.indices = reserve(&extra, j.k * sizeof(size_t));
    else if (is_table(&j))
        j.order = reserve(&extra, j.n * sizeof *j.order);
    else if (has_indices(&j))
        j.indices = reserve(&extra, j.arrays * j.n * sizeof(size_t));
    else if (j.kind == CALL_PARTITION)
        j.indices = reserve(&extra, j.arrays * sizeof(size_t));
    else if (has_segments(&j))
        j.offsets = reserve(&extra, (j.n / rows_of_call(p.on[CALL]).least + 2) * sizeof(size_t));
    return (workload){j, p.on[CALL], p.on[SHAPE], 0};
}

static view array_view(const job *j, size_t array) {
    view v = view_of(j->data, j->arrays * j->n, j->type);
    v.values = j->values;
    v.value_size = v.value_stride = j->value_size;
    v.descending = j->descending;
    if (has_records(j)) {
        v.values = v.keys;
        v.keys += j->value_size;
        v.stride = v.value_stride = element_size(j);
    }
    return subview(v, array * j->n, j->n);
}

static view row_view(const job *j, view array, size_t row) {
    return subview(array, j->offsets[row], j->offsets[row + 1] - j->offsets[row]);
}

/* Changes if an element is altered, or leaves its array or row. */
static uint64_t job_hash(const job *j) {
    uint64_t hash = 0;
    for (size_t a = 0; a < j->arrays; a++) {
        const view v = array_view(j, a);
        if (!has_segments(j))
            hash = mix(hash + content_hash(v));
        for (size_t row = 0; row < j->rows; row++)
            hash = mix(hash + content_hash(row_view(j, v, row)));
    }
    return hash;
}

static void draw_rows(job *j, row_lengths rows, uint64_t seed) {
    size_t *offsets = (size_t *)j->offsets;
    offsets[0] = 0;
    for (j->rows = 0; offsets[j->rows] < j->n; j->rows++) {
        const size_t length = rows.least + random_at(seed, j->rows) % (rows.most - rows.least + 1);
        const size_t end = offsets[j->rows] + length;
        offsets[j->rows + 1] = end < j->n ? end : j->n;
    }
}

static void draw_values(view v, uint64_t seed) {
    for (size_t i = 0; i < v.n; i++)
        for (size_t at = 0; at < v.value_size; at += sizeof seed) {
            const uint64_t bits = random_at(seed + at, i);
            char *to = (char *)v.values + i * v.value_stride + at;
            if (v.value_size - at >= sizeof bits)
                memcpy(to, &bits, sizeof bits);
            else
                memcpy(to, &bits, v.value_size - at);
        }
}

/* The checks know neither option, so the keys that they affect, -0 and the least integer, become 0.
 */
static void avoid_special_keys(view v) {
    const size_t size = key_types[v.type].size;
    unsigned char sign_only[sizeof(uint128)] = {0};
    sign_only[__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 0 : size - 1] = 0x80;
    for (char *key = (char *)v.keys; key < v.keys + v.n * v.stride; key += v.stride)
        if (memcmp(key, sign_only, size) == 0)
            memset(key, 0, size);
}

static void generate_batch(workload *w, uint64_t seed) {
    const job *j = &w->work;
    for (size_t a = 0; a < j->arrays; a++) {
        const view v = array_view(j, a);
        const input keys = {j->type, w->shape, j->n, random_at(seed, a)};
        generate_part(&keys, 0, j->n, (char *)v.keys, v.stride);
        if (j->ties_by_value || j->min_is_missing)
            avoid_special_keys(v);
        if (v.values)
            draw_values(v, ~keys.seed);
    }
    w->hash = job_hash(j);
}

static void fill_table(workload *w, uint64_t seed) {
    const job *j = &w->work;
    if (j->order)
        memset(j->order, 0xFF, j->n * sizeof *j->order);
    generate_batch(w, seed);
    complete_table(j, seed);
    w->hash = j->kind == CALL_PERMUTE ? hash_of_moves(j, false) : job_hash(j);
}

typedef struct kept_batch {
    uint64_t name[5], hash;
    buffer copy;
} kept_batch;

void workload_fill(workload *w, uint64_t seed, size_t batch) {
    static kept_batch batches[KEPT_BATCHES];
    job *j = &w->work;
    expect_one_thread(j->threads == 1);
    if (is_table(j)) {
        fill_table(w, seed);
        return;
    }
    if (j->indices) /* so that an earlier answer cannot pass for this one */
        memset(j->indices, 0xFF, j->arrays * (has_indices(j) ? j->n : 1) * sizeof(size_t));
    if (j->offsets)
        draw_rows(j, rows_of_call(w->call), seed);
    const uint64_t name[] = {w->call, w->shape, j->type, j->n, seed};
    const size_t bytes = batch_bytes(j);
    kept_batch *kept = batch < KEPT_BATCHES && bytes <= MAX_KEPT_BYTES ? &batches[batch] : NULL;
    if (!kept) {
        generate_batch(w, seed);
        return;
    }
    if (memcmp(kept->name, name, sizeof name) != 0) {
        generate_batch(w, seed);
        memcpy(reserve(&kept->copy, bytes), j->data, bytes);
        memcpy(kept->name, name, sizeof name);
        kept->hash = w->hash;
    }
    /* Also after generating, so that every algorithm finds the caches alike. */
    memcpy(j->data, kept->copy.memory, bytes);
    w->hash = kept->hash;
}

static bool array_is_right(const job *j, size_t array, bool stable_indices) {
    view v = array_view(j, array);
    v.any_tie_order = !stable_indices;
    switch (j->kind) {
    case CALL_ARGSORT:
        return is_argsorted(v, j->indices + array * j->n);
    case CALL_ARGSELECT:
        return is_argselected(v, j->indices + array * j->n, j->k);
    case CALL_SELECT:
        return is_selected(v, j->k);
    case CALL_PARTIAL_SORT:
        return is_sorted(subview(v, 0, j->k)) && is_selected(v, j->k - 1);
    case CALL_PARTITION:
        return is_split_at_zero(v, j->indices[array]);
    case CALL_ORDER:
    case CALL_ORDER_ROWS:
    case CALL_SELECT_MANY:
        return table_is_right(j, stable_indices);
    case CALL_SEGMENTS:
    case CALL_SEGMENTS_BY_KEY:
        for (size_t row = 0; row < j->rows; row++)
            if (!is_sorted(row_view(j, v, row)))
                return false;
        return true;
    default:
        return is_sorted(v);
    }
}

bool workload_is_right(const workload *w, bool stable_indices) {
    if (w->work.kind == CALL_PERMUTE)
        return hash_of_moves(&w->work, true) == w->hash;
    for (size_t a = 0; a < w->work.arrays; a++)
        if (!array_is_right(&w->work, a, stable_indices))
            return false;
    return job_hash(&w->work) == w->hash;
}
