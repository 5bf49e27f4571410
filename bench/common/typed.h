/* The typed functions of the library, chosen at run time. Inline, so that a call on 16 keys pays
 * for one predictable jump only. */
#ifndef BENCH_TYPED_H
#define BENCH_TYPED_H

#include <vqsort.h>

// clang-format off
static inline vqsort_status typed_parallel(void *keys, size_t n, vqsort_type type, int threads) {
    switch (type) {
    case VQSORT_I8: return vqsort_parallel_i8(keys, n, threads);
    case VQSORT_U8: return vqsort_parallel_u8(keys, n, threads);
    case VQSORT_I16: return vqsort_parallel_i16(keys, n, threads);
    case VQSORT_U16: return vqsort_parallel_u16(keys, n, threads);
    case VQSORT_I32: return vqsort_parallel_i32(keys, n, threads);
    case VQSORT_U32: return vqsort_parallel_u32(keys, n, threads);
    case VQSORT_I64: return vqsort_parallel_i64(keys, n, threads);
    case VQSORT_U64: return vqsort_parallel_u64(keys, n, threads);
    case VQSORT_I128: return vqsort_parallel_i128(keys, n, threads);
    case VQSORT_U128: return vqsort_parallel_u128(keys, n, threads);
    case VQSORT_F16: return vqsort_parallel_f16(keys, n, threads);
    case VQSORT_BF16: return vqsort_parallel_bf16(keys, n, threads);
    case VQSORT_F32: return vqsort_parallel_f32(keys, n, threads);
    case VQSORT_F64: return vqsort_parallel_f64(keys, n, threads);
    default: return VQSORT_INVALID_ARGUMENT;
    }
}

static inline vqsort_status typed_quicksort(void *keys, size_t n, vqsort_type type) {
    switch (type) {
    case VQSORT_I8: return vqsort_i8(keys, n);
    case VQSORT_U8: return vqsort_u8(keys, n);
    case VQSORT_I16: return vqsort_i16(keys, n);
    case VQSORT_U16: return vqsort_u16(keys, n);
    case VQSORT_I32: return vqsort_i32(keys, n);
    case VQSORT_U32: return vqsort_u32(keys, n);
    case VQSORT_I64: return vqsort_i64(keys, n);
    case VQSORT_U64: return vqsort_u64(keys, n);
    case VQSORT_I128: return vqsort_i128(keys, n);
    case VQSORT_U128: return vqsort_u128(keys, n);
    case VQSORT_F16: return vqsort_f16(keys, n);
    case VQSORT_BF16: return vqsort_bf16(keys, n);
    case VQSORT_F32: return vqsort_f32(keys, n);
    case VQSORT_F64: return vqsort_f64(keys, n);
    default: return VQSORT_INVALID_ARGUMENT;
    }
}
// clang-format on

#endif
