#ifdef _WIN32
#define _CRT_RAND_S // NOLINT(bugprone-reserved-identifier): declares rand_s
#include <stdlib.h>
#endif

#include "seq/random.h"

#include <string.h>

#ifdef __linux__
#include <stdatomic.h>
#include <sys/auxv.h>

/* The kernel gives each process 16 random bytes. Finding them takes as long as sorting 20 keys. */
static void read_secret(uint64_t secret[2]) {
    static _Atomic uintptr_t kept;
    uintptr_t bytes = atomic_load_explicit(&kept, memory_order_relaxed);
    if (!bytes) {
        bytes = getauxval(AT_RANDOM);
        atomic_store_explicit(&kept, bytes, memory_order_relaxed);
    }
    if (bytes) // NOLINTNEXTLINE(performance-no-int-to-ptr)
        memcpy(secret, (const void *)bytes, 2 * sizeof *secret);
}
#elif defined(_WIN32)
#include <stdatomic.h>

static void read_secret(uint64_t secret[2]) {
    static _Atomic uint64_t kept;
    unsigned high, low;
    if (!atomic_load(&kept) && rand_s(&high) == 0 && rand_s(&low) == 0)
        atomic_store(&kept, (uint64_t)high << 32 | low | 1);
    secret[0] = atomic_load(&kept);
}
#elif defined(__wasi__)
#include <unistd.h>

/* Without threads there is no race; the host is asked once. */
static void read_secret(uint64_t secret[2]) {
    static uint64_t kept[2];
    if (!kept[0] && getentropy(kept, sizeof kept) != 0)
        kept[0] = 1;
    memcpy(secret, kept, sizeof kept);
}
#else
/* Only address space randomisation is left. */
static void read_secret(uint64_t secret[2]) {
    secret[0] = (uintptr_t)secret;
}
#endif

uint64_t vqsort_secret_seed(const void *keys) {
    uint64_t secret[2] = {0, 0};
    read_secret(secret);
    /* Folded, so the seed does not give away the bytes, which the C library uses too. */
    return random_next(&secret[0]) ^ secret[1] ^ (uintptr_t)keys;
}
