/* Keys of one lane. Part of vector.h. */
#ifndef VQSORT_SIMD_VECTOR_SINGLE_H
#define VQSORT_SIMD_VECTOR_SINGLE_H

typedef lane key;
typedef reg vec;

/* A key's top lane orders it, up to ties. */
VQ_INLINE lane key_top(key k) {
    return k;
}

/* What is left of it. */
VQ_INLINE lane key_bottom(key k) {
    (void)k;
    return 0;
}

/* The first and the last key that have this top lane. */
VQ_INLINE key key_first_of(lane top) {
    return top;
}

VQ_INLINE key key_last_of(lane top) {
    return top;
}

VQ_INLINE bool key_less(key a, key b) {
    return a < b;
}

VQ_INLINE bool key_equal(key a, key b) {
    return a == b;
}

/* Both wrap. */
VQ_INLINE key key_next(key k) {
    return (key)((ulane)k + 1);
}

VQ_INLINE key key_previous(key k) {
    return (key)((ulane)k - 1);
}

VQ_INLINE key key_encode(key k, const key_map *map) {
    return (key)map_encode(map, (ulane)k, LANE_BITS);
}

VQ_INLINE key key_decode(key k, const key_map *map) {
    return (key)map_decode(map, (ulane)k, LANE_BITS);
}

VQ_INLINE void key_sort2(key *a, key *b) {
    const key x = *a, y = *b;
    *a = (key)(y < x ? y : x);
    *b = (key)(y < x ? x : y);
}

VQ_INLINE vec vec_set(key k) {
    return reg_set(k);
}

VQ_INLINE reg vec_top(vec v) {
    return v;
}

/* From and to the order in memory. */
VQ_INLINE vec vec_unpack(vec raw) {
    return raw;
}

VQ_INLINE vec vec_pack(vec v) {
    return v;
}

VQ_INLINE vec raw_load(const key *from) {
    return reg_load(from);
}

VQ_INLINE void raw_store(key *to, vec v) {
    reg_store(to, v);
}

VQ_INLINE vec raw_load_first(const key *from, size_t count) {
    return reg_load_first(from, count);
}

VQ_INLINE void raw_store_first(key *to, size_t count, vec v) {
    reg_store_first(to, count, v);
}

VQ_INLINE vec vec_keep_first(vec v, size_t count) {
    return reg_keep_first(v, count);
}

VQ_INLINE vec raw_encode(vec v, key_map map) {
    return reg_encode(v, reg_set((lane)map.smear), reg_set((lane)map.flip),
                      reg_set((lane)map.offset));
}

VQ_INLINE vec raw_decode(vec v, key_map map) {
    return reg_decode(v, reg_set((lane)map.smear), reg_set((lane)map.flip),
                      reg_set((lane)(0 - map.offset)));
}

VQ_INLINE vec vec_encode(vec v, key_map map) {
    return raw_encode(v, map);
}

VQ_INLINE reg vec_count_equal(reg counts, vec a, vec b) {
    return reg_count_equal(counts, a, b);
}

/* Clears the bits of `same` where two raw vectors differ. */
VQ_INLINE reg raw_agree(reg same, vec a, vec b) {
    return reg_and(same, reg_xor(a, reg_xor(b, reg_set(-1))));
}

VQ_INLINE reg_mask vec_less(vec a, vec b) {
    return reg_less(a, b);
}

VQ_INLINE void vec_sort2(vec *a, vec *b) {
    reg_sort2(a, b);
}

VQ_INLINE vec vec_reverse(vec v, size_t group) {
    return reg_reverse(v, group);
}

VQ_INLINE void vec_zip(vec *a, vec *b, size_t group) {
    reg_zip(a, b, group);
}

/* The keys of v go left where those of `by` are less than `bound`. */
VQ_INLINE size_t vec_partition_store(vec v, vec by, vec bound, key *left, key *right) {
    return reg_partition_store(v, reg_less(by, bound), left, right);
}

/* Lists the lanes in `mask`, and returns their number. Writes up to a vector. */
VQ_INLINE size_t reg_list(reg v, reg_mask mask, lane *to) {
#if REVERSES_RIGHT
    reg_store(to, reg_compress(v, mask));
    return mask_count(mask);
#else
    lane others[REG_MAX_LANES];
    return reg_partition_store(v, mask, to, others + REG_MAX_LANES);
#endif
}

#endif
