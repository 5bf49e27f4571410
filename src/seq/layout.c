#include "seq/layout.h"

#include "seq/numbers.h"
#include "simd/compiler.h"

static bool is_aligned(const void *address, size_t size) {
    return (uintptr_t)address % min_size(size, _Alignof(uint64_t)) == 0;
}

/* Where a key must start to be the top of the integer that takes bytes [at, at + size). */
static size_t top_of(size_t at, size_t size, size_t key_size) {
    return VQ_BIG_ENDIAN ? at : at + size - key_size;
}

static layout_form form_of(const layout *array) {
    const size_t width = array->width, half = width / 2;
    if (array->stride == width && is_aligned(array->base, width)) {
        if (array->key_offset == top_of(0, width, array->key_size))
            return LAYOUT_PLAIN;
        if (array->key_size <= half &&
            array->key_offset == top_of(VQ_BIG_ENDIAN ? half : 0, half, array->key_size))
            return LAYOUT_SWAPPED;
    }
    if (array->key_size == half && array->stride == half && array->value_size == half &&
        is_aligned(array->base, half) && is_aligned(array->values, half))
        return LAYOUT_SPLIT;
    return LAYOUT_FIELDS;
}

layout vqsort_layout(void *base, size_t stride, size_t key_offset, void *values, size_t value_size,
                     key_order order) {
    const size_t width = (size_t)1 << bit_width(max_size(stride + value_size, 2) - 1);
    layout array = {.base = base,
                    .stride = stride,
                    .values = values,
                    .value_size = value_size,
                    .key_offset = key_offset,
                    .key_size = order.type.size,
                    .width = width,
                    .map = key_map_for(order, width)};
    array.form = form_of(&array);
    return array;
}

VQ_INLINE void copy_strided(char *to, size_t to_stride, const char *from, size_t from_stride,
                            size_t size, size_t n) {
    for (size_t i = 0; i < n; i++)
        memcpy(to + i * to_stride, from + i * from_stride, size);
}

/* Copies in pieces of constant size, so that each is one move. */
static void copy_field(char *to, size_t to_stride, const char *from, size_t from_stride,
                       size_t size, size_t n) {
    VQ_UNROLL
    for (size_t piece = MAX_WIDTH; piece > 0; piece /= 2) {
        if (size & piece) {
            copy_strided(to, to_stride, from, from_stride, piece, n);
            to += piece;
            from += piece;
        }
    }
}

typedef struct {
    char *stored;
    size_t stride, size;
    size_t loaded_at; /* within the integer */
} field;

enum { MAX_FIELDS = 4 };

/* The key goes on top. Then come, in memory, the bytes after it, those before it and the value: for
 * a record that fills the integer that is a rotation, as in LAYOUT_PLAIN and LAYOUT_SWAPPED. */
static size_t list_fields(const layout *array, size_t first, field fields[MAX_FIELDS]) {
    char *element = layout_at(array, first);
    const size_t stride = array->stride, before = array->key_offset;
    const size_t key_end = before + array->key_size, after = stride - key_end;
    const size_t payload = VQ_BIG_ENDIAN ? array->key_size : 0;
    fields[0] = (field){element + before, stride, array->key_size,
                        top_of(0, array->width, array->key_size)};
    fields[1] = (field){element, stride, before, payload + after};
    fields[2] = (field){element + key_end, stride, after, payload};
    if (!array->value_size)
        return 3;
    fields[3] = (field){array->values + first * array->value_size, array->value_size,
                        array->value_size, payload + before + after};
    return 4;
}

void vqsort_gather_fields(const layout *array, size_t first, size_t n, char *to) {
    if (layout_element_size(array) < array->width)
        memset(to, 0, n * array->width);
    field fields[MAX_FIELDS];
    const size_t count = list_fields(array, first, fields);
    for (const field *f = fields; f < fields + count; f++)
        copy_field(to + f->loaded_at, array->width, f->stored, f->stride, f->size, n);
}

void vqsort_scatter_fields(const layout *array, size_t first, size_t n, const char *from) {
    field fields[MAX_FIELDS];
    const size_t count = list_fields(array, first, fields);
    for (const field *f = fields; f < fields + count; f++)
        copy_field(f->stored, f->stride, from + f->loaded_at, array->width, f->size, n);
}
