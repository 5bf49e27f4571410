/* For the library's own variables, which can then be read without an indirection. */
#ifndef VQSORT_SIMD_HIDDEN_H
#define VQSORT_SIMD_HIDDEN_H

#ifdef _WIN32
#define VQ_HIDDEN
#else
#define VQ_HIDDEN __attribute__((visibility("hidden")))
#endif

#endif
