/* Counting the keys of a range that has few values, by comparing vectors with each. */
#ifndef VQSORT_SEQ_KEYS_FEW_VALUES_H
#define VQSORT_SEQ_KEYS_FEW_VALUES_H

#include "seq/kernels.h"
#include "seq/keys/copy.h"

enum {
    /* Read once for each value, so it stays in L1. The first is short, for a quick refusal. */
    FIRST_COUNTED_KEYS = 64 > REG_MAX_LANES ? 64 : REG_MAX_LANES,
    MAX_COUNTED_KEYS = 16384 / sizeof(key),
};

VQ_INLINE size_t count_one_by_one(const key *keys, size_t n, key value) {
    size_t count = 0;
    for (size_t i = 0; i < n; i++)
        count += key_equal(keys[i], value);
    return count;
}

/* n <= MAX_COUNTED_KEYS */
static size_t count_equal(const key *keys, size_t n, key value) {
    const size_t lanes = reg_lanes();
    /* GCC 12 miscompiles the four sums below when it vectorizes single 16-bit lanes. */
    if (lanes == 1)
        return count_one_by_one(keys, n, value);
    const vec v = vec_set(value);
    reg a = reg_set(0), b = a, c = a, d = a;
    size_t i = 0;
    for (; i + 4 * lanes <= n; i += 4 * lanes) {
        a = vec_count_equal(a, vec_load(keys + i), v);
        b = vec_count_equal(b, vec_load(keys + i + lanes), v);
        c = vec_count_equal(c, vec_load(keys + i + 2 * lanes), v);
        d = vec_count_equal(d, vec_load(keys + i + 3 * lanes), v);
    }
    for (i = n & ~(4 * lanes - 1); i < (n & ~(lanes - 1)); i += lanes)
        a = vec_count_equal(a, vec_load(keys + i), v);
    _Alignas(64) lane sums[REG_MAX_LANES];
    reg_store(sums, reg_add(reg_add(a, b), reg_add(c, d)));
    ulane count = 0;
    for (size_t j = 0; j < lanes; j++)
        count = (ulane)(count + (ulane)sums[j]);
    return count + count_one_by_one(keys + (n & ~(lanes - 1)), n & (lanes - 1), value);
}

VQ_INLINE bool is_listed(const key *values, size_t count, key k) {
    bool listed = false;
    for (size_t v = 0; v < count; v++)
        listed |= key_equal(values[v], k);
    return listed;
}

static size_t count_few(const void *stored, size_t n, few_values *few, size_t most) {
    const key *keys = stored;
    key *values = (key *)few->values;
    /* The first piece ends where vectors are aligned. */
    size_t size =
        2 * (size_t)FIRST_COUNTED_KEYS - ((uintptr_t)keys / sizeof(key) & (reg_lanes() - 1));
    for (size_t at = 0; at < n;
         at += size, size = min_size((size + REG_MAX_LANES - 1) / REG_MAX_LANES * REG_MAX_LANES * 8,
                                     MAX_COUNTED_KEYS)) {
        size = min_size(size, n - at);
        size_t found[MAX_FEW_VALUES], total = 0, v = 0;
        for (const key *next = keys + at; total < size; v++) {
            if (v == few->count) {
                if (v >= most)
                    return at;
                while (is_listed(values, v, *next))
                    next++;
                values[v] = *next;
                few->counts[few->count++] = 0;
            }
            total += found[v] = count_equal(keys + at, size, values[v]);
        }
        while (v-- > 0)
            few->counts[v] += found[v];
    }
    return n;
}

/* Sorts stored keys if they have at most this many values. Otherwise it only reads them. */
static VQ_NOINLINE bool sort_few_values(key *keys, size_t n, const key_map *map, size_t most) {
    few_values few;
    few.count = 0;
    if (count_few(keys, n, &few, most) < n)
        return false;
    const key *values = (const key *)few.values;
    for (size_t v = 0; few.count > 1 && v < few.count; v++) {
        size_t start = 0;
        for (size_t other = 0; other < few.count; other++) {
            const bool before =
                key_less(key_encode(values[other], map), key_encode(values[v], map));
            start += before ? few.counts[other] : 0;
        }
        fill_keys(keys + start, few.counts[v], values[v]);
    }
    return true;
}

#endif
