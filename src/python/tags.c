#include "tags.h"

#include <stdlib.h>

/* The halves of a 128-bit tag. */
enum { LOW = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__, HIGH = !LOW };

typedef struct {
    const void *from;
    void *to;
    vqsort_type key_type;
    bool wide, descending;
} conversion;

vqsort_type tag_type(vqsort_type key_type, size_t n) {
    return vqsort_type_size(key_type) <= 4 && (uint64_t)n >> 32 == 0 ? VQSORT_U64 : VQSORT_U128;
}

/* These take keys in the top bits, so that one rule serves every width. */
static const uint64_t SIGN = UINT64_C(1) << 63;

static inline uint64_t place_of_float(uint64_t bits, unsigned exponent_bits, uint64_t flip) {
    const uint64_t magnitude = bits & ~SIGN, infinity = SIGN - (SIGN >> exponent_bits);
    const uint64_t negative = 0 - (bits >> 63);
    const uint64_t place = SIGN + ((magnitude ^ negative) - negative);
    return magnitude > infinity ? UINT64_MAX : place ^ flip;
}

static inline uint64_t place_of_nullable(uint64_t bits, uint64_t flip) {
    /* Either way, the least key wraps around to the end. */
    return flip ? ~(bits ^ SIGN) : (bits ^ SIGN) - 1;
}

static void write_range(size_t begin, size_t end, void *context) {
    const conversion c = *(const conversion *)context;
    const uint64_t flip = c.descending ? UINT64_MAX : 0;
    uint64_t *tags = c.to;
#define WRITE(width, place_of_bits)                                                                \
    for (size_t i = begin; i < end; i++) {                                                         \
        const uint64_t bits = (uint64_t)((const uint##width##_t *)c.from)[i] << (64 - (width));    \
        const uint64_t place = place_of_bits;                                                      \
        if (c.wide)                                                                                \
            tags[2 * i + HIGH] = place, tags[2 * i + LOW] = i;                                     \
        else                                                                                       \
            tags[i] = place >> 32 << 32 | i;                                                       \
    }                                                                                              \
    break
    switch (c.key_type) {
    case VQSORT_I8:
        WRITE(8, bits ^ SIGN ^ flip);
    case VQSORT_U8:
        WRITE(8, bits ^ flip);
    case VQSORT_I16:
        WRITE(16, bits ^ SIGN ^ flip);
    case VQSORT_U16:
        WRITE(16, bits ^ flip);
    case VQSORT_I32:
        WRITE(32, bits ^ SIGN ^ flip);
    case VQSORT_U32:
        WRITE(32, bits ^ flip);
    case VQSORT_I64:
        WRITE(64, bits ^ SIGN ^ flip);
    case VQSORT_U64:
        WRITE(64, bits ^ flip);
    case VQSORT_F16:
        WRITE(16, place_of_float(bits, 5, flip));
    case VQSORT_BF16:
        WRITE(16, place_of_float(bits, 8, flip));
    case VQSORT_F32:
        WRITE(32, place_of_float(bits, 8, flip));
    case VQSORT_F64:
        WRITE(64, place_of_float(bits, 11, flip));
    case VQSORT_NULLABLE_I64:
        WRITE(64, place_of_nullable(bits, flip));
    default:
        abort(); /* no dtype has another type */
    }
#undef WRITE
}

static void read_range(size_t begin, size_t end, void *context) {
    const conversion c = *(const conversion *)context;
    const uint64_t *tags = c.from;
    size_t *indices = c.to;
    for (size_t i = begin; i < end; i++)
        indices[i] = c.wide ? (size_t)tags[2 * i + LOW] : (uint32_t)tags[i];
}

static void convert(vqsort_loop_body body, size_t n, conversion c, const vqsort_options *options) {
    if (options->threads == 1)
        body(0, n, &c);
    else
        vqsort_parallel_for(n, 2 * sizeof(uint64_t), body, &c, options);
}

void write_tags(const void *keys, size_t n, vqsort_type key_type, void *tags,
                const vqsort_options *options) {
    const bool wide = tag_type(key_type, n) == VQSORT_U128;
    convert(write_range, n, (conversion){keys, tags, key_type, wide, options->descending}, options);
}

// NOLINTNEXTLINE(readability-non-const-parameter): written through the conversion
void read_indices(const void *tags, size_t n, vqsort_type type, size_t *indices,
                  const vqsort_options *options) {
    convert(read_range, n, (conversion){.from = tags, .to = indices, .wide = type == VQSORT_U128},
            options);
}
