#include "simd/cpu.h"

#include <string.h>

static bool is(const char *backend, const char *name) {
    return strcmp(backend, name) == 0;
}

#if defined(__x86_64__)

/* The compiler's checks include whether the operating system saves the registers. */
static bool has_extension(const char *backend) {
    __builtin_cpu_init();
    const bool sse4 = __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("popcnt");
    const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                      __builtin_cpu_supports("bmi2");
    const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") &&
                        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
                        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512cd");
    const bool vbmi2 = avx512 && __builtin_cpu_supports("avx512vbmi2");
    return (is(backend, "sse4") && sse4) || (is(backend, "avx2") && avx2) ||
           (is(backend, "avx512") && avx512) || (is(backend, "avx512_vbmi2") && vbmi2);
}

#else

static bool has_extension(const char *backend) {
    (void)backend;
    return false;
}

#endif

bool vqsort_cpu_supports(const char *backend) {
    return is(backend, "scalar") || has_extension(backend);
}
