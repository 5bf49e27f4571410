/* 128-bit keys, with the operations of vector_single.h. Part of vector.h.
 * The halves sit in separate registers, so a comparison needs no shuffle. */
#ifndef VQSORT_SIMD_VECTOR_PAIR_H
#define VQSORT_SIMD_VECTOR_PAIR_H

/* The layout of __int128, but the low half is signed too: the key map flips its top bit. */
typedef struct {
#if VQ_BIG_ENDIAN
    lane high, low;
#else
    lane low, high;
#endif
} key;

typedef reg_pair vec;

VQ_INLINE lane key_top(key k) {
    return k.high;
}

VQ_INLINE lane key_bottom(key k) {
    return k.low;
}

VQ_INLINE key key_first_of(lane top) {
    return (key){.low = LANE_MIN, .high = top};
}

VQ_INLINE key key_last_of(lane top) {
    return (key){.low = LANE_MAX, .high = top};
}

VQ_INLINE bool key_less(key a, key b) {
    return (a.high < b.high) | ((a.high == b.high) & (a.low < b.low));
}

VQ_INLINE bool key_equal(key a, key b) {
    return (a.high == b.high) & (a.low == b.low);
}

VQ_INLINE key key_next(key k) {
    return (key){.low = (lane)((ulane)k.low + 1),
                 .high = (lane)((ulane)k.high + (k.low == LANE_MAX))};
}

VQ_INLINE key key_previous(key k) {
    return (key){.low = (lane)((ulane)k.low - 1),
                 .high = (lane)((ulane)k.high - (k.low == LANE_MIN))};
}

/* Not `step > 0`: Clang 22 and 23 make a three-way comparison of that, and crash when they
 * vectorize it. */
VQ_INLINE key key_step(key k, int step) {
    if (__builtin_expect(step == 0, 1))
        return k;
    return step == 1 ? key_next(k) : key_previous(k);
}

VQ_INLINE key key_encode(key k, const key_map *map) {
    return key_step((key){.low = (lane)((ulane)k.low ^ map->flip_low),
                          .high = (lane)map_encode(map, (ulane)k.high, LANE_BITS)},
                    map->step);
}

VQ_INLINE key key_decode(key k, const key_map *map) {
    k = key_step(k, -map->step);
    return (key){.low = (lane)((ulane)k.low ^ map->flip_low),
                 .high = (lane)map_decode(map, (ulane)k.high, LANE_BITS)};
}

VQ_INLINE void key_sort2(key *a, key *b) {
    const lane swap = -(lane)key_less(*b, *a);
    const lane low = (a->low ^ b->low) & swap, high = (a->high ^ b->high) & swap;
    *a = (key){.low = a->low ^ low, .high = a->high ^ high};
    *b = (key){.low = b->low ^ low, .high = b->high ^ high};
}

VQ_INLINE vec vec_set(key k) {
    return pair_make(reg_set(k.low), reg_set(k.high));
}

VQ_INLINE reg vec_top(vec v) {
    return pair_high(v);
}

/* A raw pair holds the first half of the keys as its low register, and the second as its high one.
 */
VQ_INLINE vec vec_unpack(vec raw) {
    reg even = pair_low(raw), odd = pair_high(raw);
    reg_unzip(&even, &odd);
    return VQ_BIG_ENDIAN ? pair_make(odd, even) : pair_make(even, odd);
}

VQ_INLINE vec vec_pack(vec v) {
    reg first = VQ_BIG_ENDIAN ? pair_high(v) : pair_low(v);
    reg second = VQ_BIG_ENDIAN ? pair_low(v) : pair_high(v);
    reg_zip(&first, &second, reg_lanes());
    return pair_make(first, second);
}

VQ_INLINE vec raw_load(const key *from) {
    const lane *lanes = (const lane *)from;
    return pair_make(reg_load(lanes), reg_load(lanes + reg_lanes()));
}

VQ_INLINE void raw_store(key *to, vec raw) {
    reg_store((lane *)to, pair_low(raw));
    reg_store((lane *)to + reg_lanes(), pair_high(raw));
}

VQ_INLINE size_t lanes_in_first(size_t count) {
    return 2 * count < reg_lanes() ? 2 * count : reg_lanes();
}

VQ_INLINE vec raw_load_first(const key *from, size_t count) {
    const lane *lanes = (const lane *)from;
    const size_t head = lanes_in_first(count);
    return pair_make(reg_load_first(lanes, head), reg_load_first(lanes + head, 2 * count - head));
}

VQ_INLINE void raw_store_first(key *to, size_t count, vec raw) {
    const size_t head = lanes_in_first(count);
    reg_store_first((lane *)to, head, pair_low(raw));
    reg_store_first((lane *)to + head, 2 * count - head, pair_high(raw));
}

VQ_INLINE vec raw_set(uint64_t low, uint64_t high) {
    return vec_pack(pair_make(reg_set((lane)low), reg_set((lane)high)));
}

/* Adds 1 or -1. The latter is the former between two complements. */
VQ_INLINE vec vec_step(vec v, int step) {
    const reg flip = reg_set(step < 0 ? -1 : 0), low = reg_xor(pair_low(v), flip);
    return pair_make(
        reg_xor(reg_add(low, reg_set(1)), flip),
        reg_xor(reg_count_equal(reg_xor(pair_high(v), flip), low, reg_set(LANE_MAX)), flip));
}

VQ_INLINE vec raw_step(vec raw, int step) {
    if (__builtin_expect(step == 0, 1))
        return raw;
    return vec_pack(vec_step(vec_unpack(raw), step));
}

VQ_INLINE vec raw_encode(vec raw, key_map map) {
    const vec smear = raw_set(0, map.smear), flip = raw_set(map.flip_low, map.flip);
    const vec offset = raw_set(0, map.offset);
    return raw_step(
        pair_make(reg_encode(pair_low(raw), pair_low(smear), pair_low(flip), pair_low(offset)),
                  reg_encode(pair_high(raw), pair_high(smear), pair_high(flip), pair_high(offset))),
        map.step);
}

VQ_INLINE vec raw_decode(vec raw, key_map map) {
    const vec smear = raw_set(0, map.smear), flip = raw_set(map.flip_low, map.flip);
    const vec minus = raw_set(0, 0 - map.offset);
    raw = raw_step(raw, -map.step);
    return pair_make(
        reg_decode(pair_low(raw), pair_low(smear), pair_low(flip), pair_low(minus)),
        reg_decode(pair_high(raw), pair_high(smear), pair_high(flip), pair_high(minus)));
}

VQ_INLINE vec vec_keep_first(vec v, size_t count) {
    return pair_make(reg_keep_first(pair_low(v), count), reg_keep_first(pair_high(v), count));
}

VQ_INLINE vec vec_encode(vec v, key_map map) {
    v = pair_make(reg_xor(pair_low(v), reg_set((lane)map.flip_low)),
                  reg_encode(pair_high(v), reg_set((lane)map.smear), reg_set((lane)map.flip),
                             reg_set((lane)map.offset)));
    if (__builtin_expect(map.step == 0, 1))
        return v;
    return vec_step(v, map.step);
}

VQ_INLINE reg raw_agree(reg same, vec a, vec b) {
    same = reg_and(same, reg_xor(pair_low(a), reg_xor(pair_low(b), reg_set(-1))));
    return reg_and(same, reg_xor(pair_high(a), reg_xor(pair_high(b), reg_set(-1))));
}

VQ_INLINE reg vec_count_equal(reg counts, vec a, vec b) {
    return reg_count_equal(counts, raw_agree(reg_set(-1), a, b), reg_set(-1));
}

VQ_INLINE reg_mask vec_less(vec a, vec b) {
    return pair_less(a, b);
}

VQ_INLINE void vec_sort2(vec *a, vec *b) {
    const reg_mask swap = pair_less(*b, *a);
    reg a_low = pair_low(*a), a_high = pair_high(*a), b_low = pair_low(*b), b_high = pair_high(*b);
    reg_swap_if(swap, &a_low, &b_low);
    reg_swap_if(swap, &a_high, &b_high);
    *a = pair_make(a_low, a_high);
    *b = pair_make(b_low, b_high);
}

VQ_INLINE vec vec_reverse(vec v, size_t group) {
    return pair_make(reg_reverse(pair_low(v), group), reg_reverse(pair_high(v), group));
}

VQ_INLINE void vec_zip(vec *a, vec *b, size_t group) {
    reg a_low = pair_low(*a), a_high = pair_high(*a), b_low = pair_low(*b), b_high = pair_high(*b);
    reg_zip(&a_low, &b_low, group);
    reg_zip(&a_high, &b_high, group);
    *a = pair_make(a_low, a_high);
    *b = pair_make(b_low, b_high);
}

VQ_INLINE size_t vec_partition_store(vec v, vec by, vec bound, key *left, key *right) {
    const reg_mask mask = pair_less(by, bound);
    const size_t count = mask_count(mask);
    const vec raw =
        vec_pack(pair_make(reg_arrange(pair_low(v), mask), reg_arrange(pair_high(v), mask)));
    raw_store(left, raw);
    raw_store(right - reg_lanes(), raw);
    return count;
}

VQ_INLINE size_t reg_list(reg v, reg_mask mask, lane *to) {
    reg_store(to, reg_arrange(v, mask));
    return mask_count(mask);
}

#endif
