/* The instruction that tells a CPU that it is in a wait loop. */
#ifndef VQSORT_SIMD_PAUSE_H
#define VQSORT_SIMD_PAUSE_H

/* Leaves the core to its other hardware thread for some tens of cycles. */
static inline void cpu_pause(void) {
#if defined(__x86_64__) || defined(__i386__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("isb"); /* most cores ignore `yield` */
#elif defined(__powerpc__)
    __asm__ volatile("or 1, 1, 1\n or 2, 2, 2"); /* low priority, then the usual one again */
#elif defined(__riscv)
    __asm__ volatile(".4byte 0x0100000f"); /* `pause`, which older assemblers lack */
#endif
}

#endif
