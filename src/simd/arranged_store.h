/* The partitioning store for back ends that have reg_arrange and mask_count at this lane width:
 * one shuffle, stored at both ends. */
#ifndef VQSORT_SIMD_ARRANGED_STORE_H
#define VQSORT_SIMD_ARRANGED_STORE_H

VQ_INLINE size_t reg_partition_store(reg v, reg_mask mask, lane *left, lane *right) {
    const size_t count = mask_count(mask);
    const reg arranged = reg_arrange(v, mask);
    reg_store(left, arranged);
    reg_store(right - reg_lanes(), arranged);
    return count;
}

#endif
