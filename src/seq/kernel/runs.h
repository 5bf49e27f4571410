/* What presorted input needs, on keys as they are stored. */
#ifndef VQSORT_SEQ_KERNEL_RUNS_H
#define VQSORT_SEQ_KERNEL_RUNS_H

#include "seq/kernel/quicksort.h"

static bool less_mapped(const key_map *map, const void *a, const void *b) {
    return key_less(key_encode(*(const key *)a, map), key_encode(*(const key *)b, map));
}

static size_t rank_mapped(const key_map *map, const void *keys, size_t n, const void *bound) {
    return rank_of(keys, n, key_encode(*(const key *)bound, map), map);
}

static size_t sorted_prefix(const key_map *map, const void *stored, size_t n) {
    const key *keys = stored;
    const key_map m = *map;
    size_t i = 0;
    for (; i + reg_lanes() < n; i += reg_lanes()) {
        if (vec_any_less(vec_unpack(raw_encode(raw_load(keys + i + 1), m)),
                         vec_unpack(raw_encode(raw_load(keys + i), m))))
            break;
    }
    while (i + 1 < n && !less_mapped(map, keys + i + 1, keys + i))
        i++;
    return min_size(i + 1, n);
}

static void mirror(void *front_keys, void *back_keys, size_t n) {
    const size_t lanes = reg_lanes();
    key *front = front_keys, *back = (key *)back_keys + n;
    for (; lanes > 1 && n >= lanes; n -= lanes, front += lanes) {
        back -= lanes;
        const vec v = vec_load(front);
        vec_store(front, vec_reverse(vec_load(back), lanes));
        vec_store(back, vec_reverse(v, lanes));
    }
    for (; n > 0; n--) {
        const key k = *front;
        *front++ = *--back;
        *back = k;
    }
}

#endif
