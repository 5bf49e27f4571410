/* reg_pair for back ends whose vectors have a size. Comes before the contract. */
#ifndef VQSORT_SIMD_SIZED_PAIR_H
#define VQSORT_SIMD_SIZED_PAIR_H

typedef struct {
    reg low, high;
} reg_pair;

VQ_INLINE reg_pair pair_make(reg low, reg high) {
    return (reg_pair){low, high};
}

VQ_INLINE reg pair_low(reg_pair pair) {
    return pair.low;
}

VQ_INLINE reg pair_high(reg_pair pair) {
    return pair.high;
}

#endif
