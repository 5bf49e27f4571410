/* Counting the keys of a range that has few values, by comparing vectors with each. */
#ifndef VQSORT_SEQ_KEYS_FEW_VALUES_H
#define VQSORT_SEQ_KEYS_FEW_VALUES_H

#include "seq/kernels.h"
#include "seq/keys/copy.h"

/* Read once for each value, so they stay in L1. */
enum { MAX_COUNTED_KEYS = 8192 / sizeof(key) };

VQ_INLINE size_t count_one_by_one(const key *keys, size_t n, key value) {
    size_t count = 0;
    for (size_t i = 0; i < n; i++)
        count += key_equal(keys[i], value);
    return count;
}

/* n <= MAX_COUNTED_KEYS. As many from `ahead` on are prefetched. */
static size_t count_equal(const key *keys, size_t n, key value, const key *ahead) {
    const size_t lanes = reg_lanes();
    /* GCC 12 miscompiles the four sums below when it vectorizes single 16-bit lanes. */
    if (lanes == 1)
        return count_one_by_one(keys, n, value);
    const vec v = vec_set(value);
    reg a = reg_set(0), b = a, c = a, d = a;
    size_t i = 0;
    for (; i + 4 * lanes <= n; i += 4 * lanes) {
        prefetch_bytes((const char *)(ahead + i), 4 * lanes * sizeof(key), TO_READ);
        a = vec_count_equal(a, vec_load(keys + i), v);
        b = vec_count_equal(b, vec_load(keys + i + lanes), v);
        c = vec_count_equal(c, vec_load(keys + i + 2 * lanes), v);
        d = vec_count_equal(d, vec_load(keys + i + 3 * lanes), v);
    }
    for (i = n & ~(4 * lanes - 1); i < (n & ~(lanes - 1)); i += lanes)
        a = vec_count_equal(a, vec_load(keys + i), v);
    /* The padding counts too if it is the value. */
    const size_t odd = n & (lanes - 1),
                 padding = key_equal(value, key_last_of(LANE_MAX)) ? lanes - odd : 0;
    if (n >= lanes)
        b = vec_count_equal(b, vec_keep_first(vec_reverse(vec_load(keys + n - lanes), lanes), odd),
                            v);
    else
        b = vec_count_equal(b, vec_load_first(keys, n), v);
    _Alignas(64) lane sums[REG_MAX_LANES];
    reg_store(sums, reg_add(reg_add(a, b), reg_add(c, d)));
    ulane count = 0;
    for (size_t j = 0; j < lanes; j++)
        count = (ulane)(count + (ulane)sums[j]);
    return count - padding;
}

VQ_INLINE bool is_listed(const key *values, size_t count, key k) {
    bool listed = false;
    for (size_t v = 0; v < count; v++)
        listed |= key_equal(values[v], k);
    return listed;
}

/* One of the keys from `next` to `end` is not listed. */
VQ_INLINE const key *find_unlisted(const key *next, const key *end, const key *values,
                                   size_t count) {
    for (; next + reg_lanes() <= end; next += reg_lanes()) {
        reg matches = reg_set(0);
        for (size_t v = 0; v < count; v++)
            matches = vec_count_equal(matches, vec_load(next), vec_set(values[v]));
        if (mask_any(reg_less(matches, reg_set(1))))
            break;
    }
    while (is_listed(values, count, *next))
        next++;
    return next;
}

static size_t count_few(const void *stored, size_t n, few_values *few, size_t most) {
    const key *keys = stored;
    key *values = (key *)few->values;
    /* The first piece ends where vectors are aligned. */
    size_t size = MAX_COUNTED_KEYS - ((uintptr_t)keys / sizeof(key) & (reg_lanes() - 1));
    for (size_t at = 0; at < n; at += size, size = MAX_COUNTED_KEYS) {
        size = min_size(size, n - at);
        size_t found[MAX_FEW_VALUES], total = 0, v = 0;
        for (const key *next = keys + at; total < size; v++) {
            if (v == few->count) {
                if (v >= most)
                    return at;
                next = find_unlisted(next, keys + at + size, values, v);
                values[v] = *next;
                few->counts[few->count++] = 0;
            }
            total += found[v] = count_equal(keys + at, size, values[v],
                                            keys + at + (n - at >= 2 * size ? size : 0));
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
