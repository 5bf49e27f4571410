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

#elif defined(__aarch64__) && defined(__linux__)

#include <sys/auxv.h>

static bool has_extension(const char *backend) {
    return is(backend, "neon") || (is(backend, "sve") && getauxval(AT_HWCAP) & HWCAP_SVE);
}

#elif defined(__riscv) && defined(__linux__)

#include <sys/auxv.h>

/* Some kernels report the incompatible draft 0.7 as V. It has no tail and mask policies, so it
 * answers `vsetvli lanes, zero, e8, m1, ta, ma` with no lanes. */
static bool has_ratified_vectors(void) {
    unsigned long lanes;
    __asm__ volatile(".insn i 0x57, 7, %0, zero, 0xC0" : "=r"(lanes));
    return lanes != 0;
}

static bool has_extension(const char *backend) {
    return is(backend, "rvv") && getauxval(AT_HWCAP) >> ('V' - 'A') & 1 && has_ratified_vectors();
}

#else

/* Every AArch64 CPU has NEON, and a WebAssembly engine without SIMD128 does not load the module. */
static bool has_extension(const char *backend) {
    return is(backend, "neon") || is(backend, "wasm");
}

#endif

bool vqsort_cpu_supports(const char *backend) {
    return is(backend, "scalar") || has_extension(backend);
}

bool vqsort_cpu_favors(const char *backend) {
#if defined(__aarch64__)
    /* With vectors no longer than NEON's, SVE only adds the cost of shuffles chosen at run time. */
    if (is(backend, "sve") && has_extension(backend)) {
        size_t bytes;
        __asm__ volatile(".arch_extension sve\n rdvl %0, #1" : "=r"(bytes));
        return bytes > 16;
    }
#endif
    return vqsort_cpu_supports(backend);
}
