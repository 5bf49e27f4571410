#include "par/machine/cpus.h"

#ifdef __linux__

#include <sched.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

bool vqsort_get_affinity(bit_mask *cpus) {
    return sched_getaffinity(0, sizeof *cpus, (cpu_set_t *)cpus) == 0;
}

bool vqsort_set_affinity(const bit_mask *cpus) {
    return sched_setaffinity(0, sizeof *cpus, (const cpu_set_t *)cpus) == 0;
}

/* The kernel remembers the last mask that was asked for, and cuts it to the cpuset. */
void vqsort_restore_affinity(const bit_mask *cpus) {
    bit_mask all;
    memset(&all, 0xFF, sizeof all);
    if (!vqsort_set_affinity(&all) || !vqsort_get_affinity(&all) || !masks_equal(&all, cpus))
        vqsort_set_affinity(cpus);
}

size_t vqsort_allowed_cpus(void) {
    cpu_set_t cpus[8]; /* Linux's limit of 8192 CPUs */
    const long count = sched_getaffinity(0, sizeof cpus, cpus) == 0 ? CPU_COUNT_S(sizeof cpus, cpus)
                                                                    : sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (size_t)count : 1;
}

bool vqsort_is_pinned_apart(void) {
    bit_mask own, of_main;
    return vqsort_get_affinity(&own) &&
           sched_getaffinity(getpid(), sizeof of_main, (cpu_set_t *)&of_main) == 0 &&
           !masks_equal(&own, &of_main);
}

int vqsort_current_cpu(void) {
    return sched_getcpu();
}

bool vqsort_may_place(void) {
    const char *trusted = getenv("VQSORT_TRUST_SECCOMP");
    return (trusted && strcmp(trusted, "1") == 0) || prctl(PR_GET_SECCOMP) <= 0;
}

#else

#if defined(_WIN32)
#include <windows.h>
#elif defined(VQ_HAS_THREADS)
#include <unistd.h>
#endif

bool vqsort_get_affinity(bit_mask *cpus) {
    (void)cpus;
    return false;
}

bool vqsort_set_affinity(const bit_mask *cpus) {
    (void)cpus;
    return false;
}

void vqsort_restore_affinity(const bit_mask *cpus) {
    (void)cpus;
}

size_t vqsort_allowed_cpus(void) {
#if defined(_WIN32)
    DWORD_PTR own, all;
    /* A process that spans processor groups has no one mask. */
    const long count = GetProcessAffinityMask(GetCurrentProcess(), &own, &all) && own != all
                           ? __builtin_popcountll(own)
                           : (long)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
#elif defined(VQ_HAS_THREADS)
    const long count = sysconf(_SC_NPROCESSORS_ONLN);
#else
    const long count = 1;
#endif
    return count > 0 ? (size_t)count : 1;
}

bool vqsort_is_pinned_apart(void) {
    return false;
}

int vqsort_current_cpu(void) {
    return -1;
}

bool vqsort_may_place(void) {
    return false;
}

#endif

void vqsort_make_way(int cpu, int threads) {
    bit_mask own;
    if ((unsigned)cpu >= MAX_CPUS || vqsort_current_cpu() != cpu || !vqsort_get_affinity(&own) ||
        mask_count(&own) < (size_t)threads || !vqsort_may_place())
        return;
    bit_mask others = own;
    others.words[cpu / MASK_WORD_BITS] &= ~(1UL << cpu % MASK_WORD_BITS);
    if (vqsort_set_affinity(&others))
        vqsort_restore_affinity(&own);
}
