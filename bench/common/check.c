#include "common/check.h"

#include <string.h>

#define TOP_BIT ((uint128)1 << 127)

view view_of(const void *keys, size_t n, vqsort_type type) {
    return (view){.keys = keys, .stride = key_types[type].size, .n = n, .type = type};
}

view subview(view whole, size_t first, size_t count) {
    whole.keys += first * whole.stride;
    if (whole.values)
        whole.values += first * whole.value_stride;
    whole.n = count;
    return whole;
}

/* The key's bits, at the top of the result. */
static inline uint128 load(const void *key, size_t size) {
    if (size == 16) {
        uint128 wide;
        memcpy(&wide, key, sizeof wide);
        return wide;
    }
    const uint64_t high = size == 8   ? *(const uint64_t *)key
                          : size == 4 ? (uint64_t)(*(const uint32_t *)key) << 32
                          : size == 2 ? (uint64_t)(*(const uint16_t *)key) << 48
                                      : (uint64_t)(*(const uint8_t *)key) << 56;
    return (uint128)high << 64;
}

/* A number that grows along the view's order. */
static inline uint128 rank(const view *v, size_t i) {
    const key_type *type = &key_types[v->type];
    uint128 bits = load(v->keys + i * v->stride, type->size);
    if (type->kind == KEY_FLOAT)
        bits ^= -(bits >> 127) | TOP_BIT;
    else if (type->kind == KEY_SIGNED)
        bits ^= TOP_BIT;
    return v->descending ? ~bits : bits;
}

int compare_at(view v, size_t i, size_t j) {
    const uint128 a = rank(&v, i), b = rank(&v, j);
    return (a > b) - (a < b);
}

static inline uint64_t absorb(uint64_t hash, const char *key, size_t size) {
    const uint128 bits = load(key, size);
    if (size == 16)
        hash = random_at(hash, (uint64_t)bits);
    return mix(hash ^ (uint64_t)(bits >> 64));
}

static uint64_t hash_chunk(view v, size_t first, size_t count) {
    const size_t size = key_types[v.type].size;
    uint64_t sum = 0;
    for (size_t i = first; i < first + count; i++) {
        uint64_t hash = absorb(1, v.keys + i * v.stride, size);
        /* A value's size is a multiple of its lowest bit, and so are its addresses. */
        const size_t lowest = v.value_size & (0 - v.value_size), word = lowest < 8 ? lowest : 8;
        for (size_t at = 0; at < v.value_size; at += word)
            hash = absorb(hash, v.values + i * v.value_stride + at, word);
        sum += hash;
    }
    return sum;
}

static uint64_t count_descents(view v, size_t first, size_t count) {
    uint64_t descents = 0;
    uint128 previous = first > 0 ? rank(&v, first - 1) : 0;
    for (size_t i = first; i < first + count; i++) {
        const uint128 current = rank(&v, i);
        descents += current < previous;
        previous = current;
    }
    return descents;
}

static uint64_t sum_over_chunks(view v, uint64_t (*term)(view, size_t, size_t)) {
    if (!harness_is_parallel(v.n))
        return term(v, 0, v.n);
    uint64_t sum = 0;
#ifdef _OPENMP
#pragma omp parallel for reduction(+ : sum)
#endif
    for (size_t at = 0; at < v.n; at += HARNESS_CHUNK)
        sum += term(v, at, chunk_length(at, v.n));
    return sum;
}

uint64_t content_hash(view v) {
    return sum_over_chunks(v, hash_chunk);
}

bool has_nan(view v) {
    static const uint64_t infinities[] = {[VQSORT_F16] = (uint64_t)0x7C00 << 48,
                                          [VQSORT_BF16] = (uint64_t)0x7F80 << 48,
                                          [VQSORT_F32] = (uint64_t)0x7F80 << 48,
                                          [VQSORT_F64] = (uint64_t)0x7FF0 << 48};
    for (size_t i = 0; key_types[v.type].kind == KEY_FLOAT && i < v.n; i++)
        if ((load(v.keys + i * v.stride, key_types[v.type].size) & ~TOP_BIT) >> 64 >
            infinities[v.type])
            return true;
    return false;
}

bool is_sorted(view v) {
    return sum_over_chunks(v, count_descents) == 0;
}

bool is_selected(view v, size_t k) {
    const uint128 pivot = rank(&v, k);
    for (size_t i = 0; i < v.n; i++)
        if (i < k ? rank(&v, i) > pivot : rank(&v, i) < pivot)
            return false;
    return true;
}

bool is_split_at_zero(view v, size_t count) {
    for (size_t i = 0; i < v.n; i++)
        if ((rank(&v, i) < TOP_BIT) != (i < count))
            return false;
    return count <= v.n;
}

static bool is_permutation(const size_t *indices, size_t n) {
    uint64_t difference = 0;
    for (size_t i = 0; i < n; i++) {
        if (indices[i] >= n)
            return false;
        difference += random_at(0, indices[i]) - random_at(0, i);
    }
    return difference == 0;
}

static inline bool stably_before(const view *v, size_t i, size_t j) {
    const uint128 a = rank(v, i), b = rank(v, j);
    return a < b || (a == b && (i < j || v->any_tie_order));
}

bool is_argsorted(view v, const size_t *indices) {
    bool right = is_permutation(indices, v.n);
    for (size_t i = 1; right && i < v.n; i++)
        right = stably_before(&v, indices[i - 1], indices[i]);
    return right;
}

bool is_argselected(view v, const size_t *indices, size_t k) {
    bool right = is_permutation(indices, v.n);
    for (size_t i = 0; right && i < v.n; i++)
        right = i == k || stably_before(&v, indices[i < k ? i : k], indices[i < k ? k : i]);
    return right;
}
