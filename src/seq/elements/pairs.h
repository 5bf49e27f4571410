/* A key and a value of one lane each, the commonest element, can be scanned and moved in whole
 * vectors. Positions here count lanes. */
#ifndef VQSORT_SEQ_ELEMENTS_PAIRS_H
#define VQSORT_SEQ_ELEMENTS_PAIRS_H

#include "seq/elements/transfer.h"
#include "seq/kernels.h"

/* PACKED is how the kernels of twice the width see a record: as one lane. */
typedef enum { NO_PAIRS, TWO_ARRAYS, KEY_FIRST, VALUE_FIRST, PACKED } pair_form;

VQ_INLINE pair_form pair_form_of(const layout *array) {
    if (VQ_KEY_BITS == 128 || reg_lanes() == 1 || !has_pairs(array))
        return NO_PAIRS;
    return array->value_size ? TWO_ARRAYS : array->key_offset ? VALUE_FIRST : KEY_FIRST;
}

VQ_INLINE size_t lanes_each(pair_form form) {
    return form == KEY_FIRST || form == VALUE_FIRST ? 2 : 1;
}

/* For each lane, its element's encoded key. */
VQ_INLINE reg keys_of_lanes(reg v, pair_form form, key_map map) {
    reg odd = v;
    if (lanes_each(form) == 2)
        reg_zip(&v, &odd, 2);
    if (form == VALUE_FIRST)
        v = odd;
    return reg_encode(v, reg_set((lane)map.smear), reg_set((lane)map.flip),
                      reg_set((lane)map.offset));
}

/* Of n records, so many are in order; perhaps a few vectors' worth more. */
VQ_INLINE size_t sorted_pairs(const lane *records, size_t n, pair_form form, key_map map) {
    const size_t lanes = reg_lanes();
    size_t at = 0;
    for (; at + 2 * lanes + 2 <= 2 * n; at += 2 * lanes) {
        /* One zip collects the keys of two vectors. */
        reg here = reg_load(records + at), far = reg_load(records + at + lanes);
        reg next = reg_load(records + at + 2), beyond = reg_load(records + at + lanes + 2);
        reg_zip(&here, &far, 2);
        reg_zip(&next, &beyond, 2);
        if (form == VALUE_FIRST) {
            here = far;
            next = beyond;
        }
        if (mask_any(reg_less(keys_of_lanes(next, TWO_ARRAYS, map),
                              keys_of_lanes(here, TWO_ARRAYS, map))))
            break;
    }
    return at / 2;
}

#if VQ_KEY_BITS < 128

/* Vectors read from one end at a time, to pay for choosing the end; half as many of each of two
 * arrays. */
enum { PAIR_BATCH = REG_SCALABLE ? 4 : 8, MAX_BATCH_LANES = PAIR_BATCH * REG_MAX_LANES };

VQ_INLINE size_t batch_vectors(pair_form form) {
    return form == TWO_ARRAYS ? PAIR_BATCH / 2 : PAIR_BATCH;
}

typedef struct {
    lane *keys, *values; /* the second only for TWO_ARRAYS */
} pair_arrays;

typedef struct {
    pair_arrays array;
    size_t left, right; /* where the next left pairs start, and right ones end */
    lane bound;
    key_map map;
    unsigned up; /* for PACKED: brings the key to the top */
} pair_writer;

VQ_INLINE void write_pairs(pair_writer *w, pair_arrays from, size_t at, pair_form form) {
    const reg v = reg_load(from.keys + at);
    const reg_mask less =
        reg_less(keys_of_lanes(form == PACKED ? reg_shift_left(v, w->up) : v, form, w->map),
                 reg_set(w->bound));
    if (form == TWO_ARRAYS)
        reg_partition_store(reg_load(from.values + at), less, w->array.values + w->left,
                            w->array.values + w->right);
    const size_t count =
        reg_partition_store(v, less, w->array.keys + w->left, w->array.keys + w->right);
    w->left += count;
    w->right += count - reg_lanes();
}

VQ_INLINE void copy_pairs(pair_arrays to, size_t to_at, pair_arrays from, size_t at, size_t n,
                          pair_form form) {
    copy_keys(to.keys + to_at, from.keys + at, n);
    if (form == TWO_ARRAYS)
        copy_keys(to.values + to_at, from.values + at, n);
}

/* Reads batches from whichever end has less room, while both have one to give. The choice goes by
 * the writes before the last batch, so as not to wait for its comparisons. Together the ends have
 * room for three, so the writes still never pass the reads. `left` and `right` may be the same. */
VQ_INLINE void stream_pairs(pair_writer *w, interval *left, interval *right, pair_form form) {
    const size_t lanes = reg_lanes(), batch = batch_vectors(form) * lanes,
                 ahead = 2048 / sizeof(lane);
    size_t written = w->left;
    while (left->end - left->begin >= batch && right->end - right->begin >= batch) {
        /* A mask, since a branch would be mispredicted half the time. */
        const size_t from_left = 0 - (size_t)(left->begin - written < 2 * batch);
        written = w->left;
        const size_t step = (2 * lanes & from_left) - lanes;
        size_t at = (left->begin & from_left) | ((right->end - lanes) & ~from_left);
        left->begin += batch & from_left;
        right->end -= batch & ~from_left;
        const size_t lead =
            right->end - left->begin > 2 * ahead ? (2 * ahead & from_left) - ahead : 0;
        VQ_UNROLL
        for (size_t i = 0; i < PAIR_BATCH; i++, at += step) {
            if (i == batch_vectors(form))
                break;
            if (i * REG_MAX_LANES * sizeof(lane) % 64 == 0) {
                __builtin_prefetch(w->array.keys + (at + lead));
                if (form == TWO_ARRAYS)
                    __builtin_prefetch(w->array.values + (at + lead));
            }
            write_pairs(w, w->array, at, form);
        }
    }
}

/* Fills the gap between the writer's ends with n lanes. */
VQ_INLINE void write_last_pairs(pair_writer *w, pair_arrays from, size_t n, pair_form form) {
    const size_t each = lanes_each(form);
    size_t at = 0;
    for (; n - at >= 2 * reg_lanes(); at += reg_lanes())
        write_pairs(w, from, at, form);
    lane *const second = form == TWO_ARRAYS ? w->array.values : w->array.keys + each - 1;
    for (; at < n; at += each) {
        const lane a = from.keys[at],
                   b = (lane)(form == TWO_ARRAYS ? from.values[at] : from.keys[at + (each == 2)]);
        const lane k = (lane)((ulane)(form == VALUE_FIRST ? b : a) << w->up);
        const size_t less = 0 - (size_t)(key_encode(k, &w->map) < w->bound);
        w->array.keys[w->left] = w->array.keys[w->right - each] = a;
        second[w->left] = second[w->right - each] = b;
        w->left += each & less;
        w->right -= each & ~less;
    }
}

/* As the kernel partition_ends, or with no `right`, all of `left`. That then starts at the
 * boundary. Returns false, having done nothing, if there are too few. */
VQ_INLINE bool partition_in_form(const layout *array, interval *left, interval *right, key bound,
                                 pair_form form) {
    const size_t each = lanes_each(form), batch = batch_vectors(form) * reg_lanes();
    interval front = {left->begin * each, left->end * each};
    interval back = right ? (interval){right->begin * each, right->end * each} : front;
    if (min_size(front.end - front.begin, back.end - back.begin) < 3 * batch)
        return false;
    _Alignas(64) lane room[4 * MAX_BATCH_LANES];
    const pair_arrays held = {room, room + 2 * (size_t)MAX_BATCH_LANES};
    pair_writer w = {
        {(lane *)array->base, (lane *)array->values}, front.begin, back.end, bound, array->map, 0};
    if (form == PACKED) {
        w.map = map_at_top(array->map, LANE_BITS / 2);
        w.up = (array->key_offset == 0) == VQ_BIG_ENDIAN ? 0 : LANE_BITS / 2;
    }
    front.begin += batch;
    back.end -= 2 * batch;
    copy_pairs(held, 0, w.array, w.left, batch, form);
    copy_pairs(held, batch, w.array, back.end, 2 * batch, form);
    if (right) {
        stream_pairs(&w, &front, &back, form);
        const size_t gap = front.begin - w.left;
        copy_pairs(w.array, w.left, held, 0, gap, form);
        copy_pairs(w.array, back.end, held, gap, 3 * batch - gap, form);
        right->end = w.right / each;
    } else {
        front.end = back.end;
        stream_pairs(&w, &front, &front, form);
        copy_pairs(held, 3 * batch, w.array, front.begin, front.end - front.begin, form);
        write_last_pairs(&w, held, w.right - w.left, form);
    }
    left->begin = w.left / each;
    return true;
}

/* The kernel for records that fill one lane, with a key of half of it. */
static bool partition_packed(const layout *array, interval *left, interval *right, int64_t bound) {
    return VQ_KEY_BITS > 16 && (uintptr_t)array->base % sizeof(lane) == 0 &&
           partition_in_form(array, left, right, (lane)((ulane)bound << LANE_BITS / 2), PACKED);
}

static VQ_NOINLINE bool partition_pairs(const layout *array, interval *left, interval *right,
                                        key bound) {
    const pair_form form = pair_form_of(array);
    if (form == NO_PAIRS)
        return false;
    if (form == TWO_ARRAYS)
        return partition_in_form(array, left, right, bound, TWO_ARRAYS);
    if (VQ_KEY_BITS < 64)
        return vqsort_kernels(2 * sizeof(lane))->partition_packed(array, left, right, bound);
    return form == KEY_FIRST ? partition_in_form(array, left, right, bound, KEY_FIRST)
                             : partition_in_form(array, left, right, bound, VALUE_FIRST);
}

#else

VQ_INLINE bool partition_pairs(const layout *array, const interval *left, const interval *right,
                               key bound) {
    (void)array, (void)left, (void)right, (void)bound;
    return false;
}

#endif

#endif
