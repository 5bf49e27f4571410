#include "seq/digits.h"

#include "seq/bytes.h"
#include "seq/numbers.h"

VQ_INLINE wide_key key_at(const indexed_keys *k, size_t position) {
    const char *key = k->keys + index_at(k, position) * k->stride;
    switch (k->key_size) {
    case 1:
        return (wide_key){0, read_ordinal(&k->map, key, 1)};
    case 2:
        return (wide_key){0, read_ordinal(&k->map, key, 2)};
    case 4:
        return (wide_key){0, read_ordinal(&k->map, key, 4)};
    case 8:
        return (wide_key){0, read_ordinal(&k->map, key, 8)};
    default:
        return (wide_key){read_ordinal(&k->map, key + (VQ_BIG_ENDIAN ? 0 : 8), 8),
                          read_bits(key + (VQ_BIG_ENDIAN ? 8 : 0), 8) ^ k->map.flip_low ^
                              (uint64_t)1 << 63};
    }
}

VQ_INLINE bool wide_less(wide_key a, wide_key b) {
    return a.high < b.high || (a.high == b.high && a.low < b.low);
}

VQ_INLINE wide_key wide_difference(wide_key a, wide_key b) {
    return (wide_key){a.high - b.high - (a.low < b.low), a.low - b.low};
}

key_extent vqsort_join_extents(key_extent a, key_extent b) {
    return (key_extent){wide_less(b.least, a.least) ? b.least : a.least,
                        wide_less(a.greatest, b.greatest) ? b.greatest : a.greatest};
}

key_extent vqsort_key_extent(const indexed_keys *k, size_t begin, size_t end) {
    key_extent extent = {{UINT64_MAX, UINT64_MAX}, {0, 0}};
    for (size_t i = begin; i < end; i++) {
        const wide_key key = key_at(k, i);
        if (wide_less(key, extent.least))
            extent.least = key;
        if (wide_less(extent.greatest, key))
            extent.greatest = key;
    }
    return extent;
}

unsigned vqsort_digit_shift(const indexed_keys *k, key_extent extent) {
    const wide_key distance = wide_difference(extent.greatest, extent.least);
    const unsigned bits = distance.high ? 64 + bit_width(distance.high) : bit_width(distance.low);
    return bits - (unsigned)min_size(bits, 63 - k->index_bits);
}

void vqsort_write_digits(const indexed_keys *shared, size_t begin, size_t end, wide_key least,
                         unsigned shift) {
    const indexed_keys k = *shared;
    for (size_t i = begin; i < end; i++) {
        const wide_key d = wide_difference(key_at(&k, i), least);
        const uint64_t digit =
            shift >= 64 ? d.high >> (shift - 64) : d.low >> shift | d.high << 1 << (63 - shift);
        k.entries[i] = digit << k.index_bits | index_at(&k, i);
    }
}
