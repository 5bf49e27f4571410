/* A range of one thread's recursion, and what is known of it. */
#ifndef VQSORT_SEQ_SPAN_H
#define VQSORT_SEQ_SPAN_H

#include "seq/elements/transfer.h"
#include "seq/sorter.h"

typedef enum {
    STORED,    /* as the caller has them */
    TO_DECODE, /* plain keys that have been encoded in place */
    ENCODED,   /* the same, but within a range that will be decoded, or with no map */
} key_state;

/* Every encoded key is in [low, high], so a range whose bounds meet is finished. */
typedef struct {
    size_t first, n;
    key low, high;
    key_state state;
    bool is_even; /* see bucket_facts */
} span;

VQ_INLINE key *keys_at(const sorter *s, size_t first) {
    return (key *)s->keys + first;
}

VQ_INLINE const key_map *map_of(const sorter *s, const span *range) {
    static const key_map none;
    return range->state == STORED ? &s->array->map : &none;
}

VQ_INLINE void encode_span(const sorter *s, span *range) {
    if (range->state != STORED)
        return;
    key *keys = keys_at(s, range->first);
    encode_keys(keys, keys, range->n, &s->array->map);
    range->state = TO_DECODE;
}

/* After a partition that sent `count` keys left. low < bound <= high, so both parts get closer
 * bounds even if one is empty. */
VQ_INLINE void divide_span(span *whole, span *left, key bound, size_t count) {
    *left =
        (span){whole->first, count, whole->low, key_previous(bound), whole->state, whole->is_even};
    whole->first += count;
    whole->n -= count;
    whole->low = bound;
}

#endif
