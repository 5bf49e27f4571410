/* How far apart the variables of different threads must lie. */
#ifndef VQSORT_SIMD_CACHE_LINE_H
#define VQSORT_SIMD_CACHE_LINE_H

/* The longest cache line of the architecture. On AArch64 that is A64FX's. */
#if defined(__aarch64__) || defined(__s390x__)
enum { PADDING_BYTES = 256 };
#elif defined(__powerpc__)
enum { PADDING_BYTES = 128 };
#else
enum { PADDING_BYTES = 64 };
#endif

#endif
