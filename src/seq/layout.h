/* Where the elements of an array lie, and how they become the integers that the kernels sort.
 *
 * A kernel loads an element as one integer of `width` bytes, key on top and payload below, and
 * encodes it; a store undoes both. Between phases the array always holds the caller's format. */
#ifndef VQSORT_SEQ_LAYOUT_H
#define VQSORT_SEQ_LAYOUT_H

#include <string.h>

#include "seq/key_type.h"
#include "simd/compiler.h"

enum {
    MAX_WIDTH = 16,
    /* Several blocks of larger opaque elements would not fit the buffers. */
    MAX_OPAQUE_WIDTH = 1024,
};

typedef enum {
    LAYOUT_PLAIN,   /* an element is that integer already */
    LAYOUT_SWAPPED, /* it is, once its halves are swapped */
    LAYOUT_SPLIT,   /* the halves are in two arrays */
    LAYOUT_FIELDS,  /* anything else: put together field by field */
    LAYOUT_OPAQUE,  /* ordered by a comparator, and only ever copied */
} layout_form;

typedef int (*comparator)(const void *, const void *, void *);

typedef struct {
    layout_form form;
    char *base; /* keys or records */
    size_t stride;
    char *values; /* the second array; value_size is 0 without one */
    size_t value_size;
    size_t key_offset, key_size;
    size_t width;
    key_map map;
    comparator compare;
    void *context;
} layout;

/* stride + value_size is at most MAX_WIDTH. */
layout vqsort_layout(void *base, size_t stride, size_t key_offset, void *values, size_t value_size,
                     key_order order);

/* Between LAYOUT_FIELDS and integers that are not yet encoded. */
void vqsort_gather_fields(const layout *array, size_t first, size_t n, char *to);
void vqsort_scatter_fields(const layout *array, size_t first, size_t n, const char *from);

static inline char *layout_at(const layout *array, size_t index) {
    return array->base + index * array->stride;
}

static inline size_t layout_element_size(const layout *array) {
    return array->stride + array->value_size;
}

/* Whether loaded elements can take the place of the stored ones. */
static inline bool layout_in_place(const layout *array) {
    return array->form != LAYOUT_SPLIT && array->form != LAYOUT_FIELDS;
}

/* The same format, for `capacity` elements kept in `buffer`. */
static inline layout layout_in_buffer(const layout *array, char *buffer, size_t capacity) {
    layout view = *array;
    view.base = buffer;
    view.values = buffer + capacity * array->stride;
    return view;
}

/* Between two arrays of one format. The ranges do not overlap. */
static inline void layout_copy(const layout *to, size_t to_index, const layout *from,
                               size_t from_index, size_t n) {
    memcpy(layout_at(to, to_index), layout_at(from, from_index), n * to->stride);
    const size_t size = to->value_size;
    if (size)
        memcpy(to->values + to_index * size, from->values + from_index * size, n * size);
}

typedef enum { TO_READ, TO_WRITE } intent;

/* These are inlined by force: GCC drops calls to a function that only prefetches. */
VQ_INLINE void prefetch_bytes(const char *from, size_t bytes, intent use) {
    for (size_t at = 0; at < bytes; at += 64) {
        if (use == TO_WRITE) // NOLINT(bugprone-branch-clone): the argument must be a literal
            __builtin_prefetch(from + at, 1);
        else
            __builtin_prefetch(from + at, 0);
    }
}

VQ_INLINE void layout_prefetch(const layout *array, size_t first, size_t n, intent use) {
    prefetch_bytes(layout_at(array, first), n * array->stride, use);
    if (array->value_size)
        prefetch_bytes(array->values + first * array->value_size, n * array->value_size, use);
}

#endif
