/* The partition of stored elements of any size. Vectors list the misplaced elements of a block at
 * each end, and only those are swapped, as in Edelkamp and Weiss's BlockQuicksort. */
#ifndef VQSORT_SEQ_ELEMENTS_SWAP_PARTITION_H
#define VQSORT_SEQ_ELEMENTS_SWAP_PARTITION_H

#include "seq/elements/moves.h"
#include "seq/keys/partition.h"

/* The block that was last read at one end. Offsets [begin, end) of its list are still misplaced. */
typedef struct {
    _Alignas(64) lane offsets[PIECE_KEYS + REG_MAX_LANES];
    size_t first, begin, end;
} scanned_block;

typedef struct {
    scanned_block left, right;
    lane labels[REG_MAX_LANES];
    const layout *array;
    key bound;
    bool lopsided;
} swap_scan;

/* On the left, keys above this are misplaced; on the right, those below. */
VQ_INLINE key edge_of(key bound, bool on_left) {
    if (on_left)
        return key_previous(bound);
    return bound;
}

/* Whether any of four vectors is misplaced. */
VQ_INLINE bool any_misplaced(const key *keys, vec edge, bool on_left, key_map map) {
    vec a = vec_encode(vec_load(keys), map), b = vec_encode(vec_load(keys + reg_lanes()), map);
    vec c = vec_encode(vec_load(keys + 2 * reg_lanes()), map);
    vec d = vec_encode(vec_load(keys + 3 * reg_lanes()), map);
    vec_sort2(&a, &b);
    vec_sort2(&c, &d);
    vec_sort2(&a, &c);
    vec_sort2(&b, &d);
    return on_left ? vec_any_less(edge, d) : vec_any_less(a, edge);
}

VQ_INLINE size_t list_misplaced(const swap_scan *scan, const key *keys, size_t n, bool on_left,
                                key_map map, lane *to) {
    const size_t lanes = reg_lanes();
    const vec edge = vec_set(edge_of(scan->bound, on_left));
    size_t i = 0, count = 0;
    reg labels = reg_load(scan->labels);
    for (; i + 4 * lanes <= n; i += 4 * lanes) {
        const bool skipped = scan->lopsided && !any_misplaced(keys + i, edge, on_left, map);
        VQ_UNROLL
        for (size_t j = 0; j < 4; j++) {
            if (skipped)
                break;
            const vec v = vec_encode(vec_load(keys + i + j * lanes), map);
            const reg own = reg_add(labels, reg_set((lane)(j * lanes)));
            count += on_left ? reg_list(own, vec_less(edge, v), to + count)
                             : reg_list(own, vec_less(v, edge), to + count);
        }
        labels = reg_add(labels, reg_set((lane)(4 * lanes)));
    }
    for (; i < n; i++) {
        to[count] = (lane)i;
        count += key_less(key_encode(keys[i], &map), scan->bound) != on_left;
    }
    return count;
}

VQ_INLINE void scan_block(swap_scan *scan, size_t first, size_t n, bool on_left) {
    const layout *array = scan->array;
    scanned_block *block = on_left ? &scan->left : &scan->right;
    block->first = first;
    block->begin = 0;
    if (has_dense_keys(array)) {
        block->end = list_misplaced(scan, (const key *)array->base + first, n, on_left, array->map,
                                    block->offsets);
        return;
    }
    _Alignas(64) key keys[PIECE_KEYS];
    load_keys(array, first, n, keys);
    block->end = list_misplaced(scan, keys, n, on_left, NO_MAP, block->offsets);
}

VQ_INLINE size_t waiting_in(const scanned_block *block) {
    return block->end - block->begin;
}

/* The hardware does not follow blocks that are read forwards but taken backwards. Large elements
 * are left to it, as a block of them is a long stream. */
VQ_INLINE void prefetch_block(const swap_scan *scan, size_t first, size_t n) {
    const layout *array = scan->array;
    if (array->stride <= 32)
        prefetch_bytes(layout_at(array, first), n * array->stride, TO_READ);
    if (array->value_size && array->value_size <= 32 && !scan->lopsided)
        prefetch_bytes(value_address(array, first), n * array->value_size, TO_READ);
}

/* Reads from both ends until it needs a block that is not there. `left` and `right` are what is
 * unread, and may be the same. */
static void swap_misplaced(swap_scan *scan, interval *left, interval *right) {
    scanned_block *l = &scan->left, *r = &scan->right;
    l->first = l->begin = l->end = r->first = r->begin = r->end = 0;
    const size_t ahead = max_size(PARTITION_PREFETCH_KEYS, PIECE_KEYS);
    count_up(scan->labels, reg_lanes());
    for (;;) {
        if (waiting_in(l) == 0) {
            const size_t n = min_size(left->end - left->begin, PIECE_KEYS);
            if (n == 0)
                return;
            if (left->end - left->begin >= ahead + n)
                prefetch_block(scan, left->begin + ahead, n);
            scan_block(scan, left->begin, n, true);
            left->begin += n;
        }
        if (waiting_in(r) == 0) {
            const size_t n = min_size(right->end - right->begin, PIECE_KEYS);
            if (n == 0)
                return;
            right->end -= n;
            if (right->end - right->begin >= ahead)
                prefetch_block(scan, right->end - ahead, n);
            scan_block(scan, right->end, n, false);
        }
        const size_t n = min_size(waiting_in(l), waiting_in(r));
        if (n == 0)
            continue;
        r->end -= n;
        swap_listed(scan->array, &(swap_list){l->first, r->first, l->offsets + l->begin,
                                              r->offsets + r->end, n});
        l->begin += n;
    }
}

/* What still waits in one block goes to its inner end, innermost first. Returns the boundary. */
static size_t settle_last_block(swap_scan *scan, size_t middle) {
    scanned_block *l = &scan->left, *r = &scan->right;
    const size_t lefts = waiting_in(l), rights = waiting_in(r);
    if (lefts) {
        for (size_t i = 0; i < lefts; i++)
            r->offsets[i] = (lane)(lefts - 1 - i);
        swap_listed(scan->array, &(swap_list){middle - lefts, l->first, r->offsets,
                                              l->offsets + l->begin, lefts});
        return middle - lefts;
    }
    for (size_t i = 0; i < rights; i++)
        l->offsets[i] = (lane)(rights - 1 - i);
    swap_listed(scan->array, &(swap_list){r->first, middle, r->offsets, l->offsets, rights});
    return middle + rights;
}

VQ_INLINE void start_scan(swap_scan *scan, const layout *array, key bound, bool lopsided) {
    scan->array = array;
    scan->bound = bound;
    scan->lopsided = lopsided;
}

static VQ_NOINLINE size_t partition_by_swaps(const layout *array, interval range, key bound,
                                             bool lopsided) {
    swap_scan scan;
    start_scan(&scan, array, bound, lopsided);
    swap_misplaced(&scan, &range, &range);
    return settle_last_block(&scan, range.begin);
}

/* Plain keys are faster moved in whole vectors, unless few have to move. */
VQ_INLINE bool moves_vectors(const layout *array, bool lopsided) {
    return array->form == LAYOUT_PLAIN && !lopsided;
}

static size_t partition_stored(const layout *array, interval range, const void *loaded,
                               bool lopsided) {
    const key bound = *(const key *)loaded;
    const size_t n = range.end - range.begin;
    if (key_equal(bound, key_first_of(LANE_MIN)))
        return range.begin;
    if (!lopsided && partition_pairs(array, &range, NULL, bound))
        return range.begin;
    if (!moves_vectors(array, lopsided) || n < reg_lanes())
        return partition_by_swaps(array, range, bound, lopsided);
    key *keys = (key *)array->base + range.begin;
    return range.begin + (map_is_identity(&array->map)
                              ? partition_keys(keys, n, bound)
                              : partition_mapped(keys, n, bound, &array->map));
}

static void partition_ends(const layout *array, interval *left, interval *right, const void *loaded,
                           bool lopsided) {
    const key bound = *(const key *)loaded;
    if (key_equal(bound, key_first_of(LANE_MIN)) ||
        (!lopsided && partition_pairs(array, left, right, bound)))
        return;
    if (moves_vectors(array, lopsided)) {
        partition_two_pieces((key *)array->base, left, right, bound, &array->map);
        return;
    }
    swap_scan scan;
    start_scan(&scan, array, bound, lopsided);
    swap_misplaced(&scan, left, right);
    if (waiting_in(&scan.left))
        left->begin = scan.left.first;
    if (waiting_in(&scan.right))
        right->end = scan.right.first + (size_t)scan.right.offsets[scan.right.end - 1] + 1;
}

#endif
