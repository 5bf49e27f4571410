/* Partial loads and stores for fixed-size back ends without masks that are safe at a page's edge.
 * Only arrays shorter than a vector come here. */
#ifndef VQSORT_SIMD_UNMASKED_H
#define VQSORT_SIMD_UNMASKED_H

#include <string.h>

VQ_INLINE reg reg_load_first(const lane *from, size_t count) {
    lane padded[REG_MAX_LANES];
    reg_store(padded, reg_set(LANE_MAX));
    memcpy(padded, from, count * sizeof(lane));
    return reg_load(padded);
}

VQ_INLINE void reg_store_first(lane *to, size_t count, reg v) {
    lane all[REG_MAX_LANES];
    reg_store(all, v);
    memcpy(to, all, count * sizeof(lane));
}

#endif
