#include "compare/workload.h"

#include <stdlib.h>
#include <string.h>

#include "common/check.h"
#include "common/fail.h"
#include "common/shapes.h"

enum {
    BATCH_BYTES = 256 * 1024, /* of small arrays timed together: inside any recent L2 cache */
    MIN_ROW = 8,
    MAX_ROW = 64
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

size_t element_size(const job *j) {
    return key_types[j->type].size * (has_records(j) || j->kind == CALL_BY_KEY ? 2 : 1);
}

workload workload_at(point p) {
    static buffer data, extra;
    job j = job_of(p);
    const size_t bytes = j.n * element_size(&j);
    j.arrays = bytes < BATCH_BYTES ? BATCH_BYTES / bytes : 1;
    j.k = j.kind == CALL_PARTIAL_SORT ? (j.n + 99) / 100 : j.n / 2;
    j.data = reserve(&data, j.arrays * bytes);
    if (j.kind == CALL_BY_KEY)
        j.values = (char *)j.data + j.arrays * bytes / 2;
    else if (has_indices(&j))
        j.indices = reserve(&extra, j.arrays * j.n * sizeof(size_t));
    else if (j.kind == CALL_PARTITION)
        j.indices = reserve(&extra, j.arrays * sizeof(size_t));
    else if (j.kind == CALL_SEGMENTS)
        j.offsets = reserve(&extra, (j.n / MIN_ROW + 2) * sizeof(size_t));
    return (workload){j, p.on[SHAPE], 0};
}

static view array_view(const job *j, size_t array) {
    view v = view_of(j->data, j->arrays * j->n, j->type);
    v.values = j->values;
    v.descending = j->descending;
    if (has_records(j)) {
        v.values = v.keys;
        v.keys += v.stride;
        v.stride *= 2;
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
        if (j->kind != CALL_SEGMENTS)
            hash = mix(hash + content_hash(v));
        for (size_t row = 0; row < j->rows; row++)
            hash = mix(hash + content_hash(row_view(j, v, row)));
    }
    return hash;
}

static void draw_rows(job *j, uint64_t seed) {
    size_t *offsets = (size_t *)j->offsets;
    offsets[0] = 0;
    for (j->rows = 0; offsets[j->rows] < j->n; j->rows++) {
        const size_t length = MIN_ROW + random_at(seed, j->rows) % (MAX_ROW - MIN_ROW + 1);
        const size_t end = offsets[j->rows] + length;
        offsets[j->rows + 1] = end < j->n ? end : j->n;
    }
}

void workload_fill(workload *w, uint64_t seed) {
    job *j = &w->work;
    expect_one_thread(j->threads == 1);
    for (size_t a = 0; a < j->arrays; a++) {
        const view v = array_view(j, a);
        const input keys = {j->type, w->shape, j->n, random_at(seed, a)};
        generate_part(&keys, 0, j->n, (char *)v.keys, v.stride);
        if (v.values) {
            const input values = {j->type, parse_shape("uniform"), j->n, ~keys.seed};
            generate_part(&values, 0, j->n, (char *)v.values, v.stride);
        }
    }
    if (j->indices) /* so that an earlier answer cannot pass for this one */
        memset(j->indices, 0xFF, j->arrays * (has_indices(j) ? j->n : 1) * sizeof(size_t));
    if (j->offsets)
        draw_rows(j, seed);
    w->hash = job_hash(j);
}

static bool array_is_right(const job *j, size_t array) {
    const view v = array_view(j, array);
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
    case CALL_SEGMENTS:
        for (size_t row = 0; row < j->rows; row++)
            if (!is_sorted(row_view(j, v, row)))
                return false;
        return true;
    default:
        return is_sorted(v);
    }
}

bool workload_is_right(const workload *w) {
    for (size_t a = 0; a < w->work.arrays; a++)
        if (!array_is_right(&w->work, a))
            return false;
    return job_hash(&w->work) == w->hash;
}
