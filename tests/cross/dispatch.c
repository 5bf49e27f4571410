/* cross_dispatch ISA THREADS [BITS]: the library picks ISA, and sorts every type with it on a team
 *                                    of THREADS; the CPU's scalable vectors have BITS bits.
 * cross_dispatch force BACKEND:      runs a back end unchecked, to show that the CPU traps. */
#include <stdlib.h>

#include "check.h"
#include "inputs.h"
#include "reference.h"
#include "seq/kernels.h"
#include "seq/tuning.h"

enum { KEYS = 20000, TEAM = 4 };

/* From the CPU itself: an emulator may ignore the length that it is asked for. */
static long scalable_bits(void) {
    long bytes = 0;
#if defined(__aarch64__)
    __asm__ volatile(".arch_extension sve\n rdvl %0, #1" : "=r"(bytes));
#elif defined(__riscv)
    __asm__ volatile("csrr %0, 0xC22" : "=r"(bytes)); /* vlenb */
#endif
    return 8 * bytes;
}

/* Returns the number of threads that took part. */
static int sort_and_check(vqsort_type type) {
    uint64_t state = type;
    void *input = generate(KEYS, type, SHAPE_UNIFORM, &state);
    void *keys = duplicate(input, KEYS * key_size(type));
    vqsort_stats stats = VQSORT_STATS_INIT;
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = TEAM;
    options.stats = &stats;
    ck_assert_int_eq(vqsort_sort(keys, KEYS, type, &options), VQSORT_OK);
    ck_assert_msg(is_sorted_copy(keys, input, KEYS, type, NULL), "%s", type_name(type));
    free(keys);
    free(input);
    return stats.threads;
}

static void force(const char *name) {
    vqsort_choose_backend();
    const backend *b = vqsort_backends;
    while (b->name && strcmp(b->name, name) != 0)
        b++;
    ck_assert_msg(b->name, "this build has no back end %s", name);
    atomic_store(&vqsort_chosen_backend, b);
    sort_and_check(VQSORT_I32);
}

int main(int argc, char **argv) {
    ck_assert_msg(argc == 3 || argc == 4, "expected ISA THREADS [BITS], or force BACKEND");
    if (strcmp(argv[1], "force") == 0) {
        force(argv[2]);
        return 0;
    }
    ck_assert_msg(strcmp(vqsort_isa(), argv[1]) == 0, "chose %s, not %s", vqsort_isa(), argv[1]);
    if (argc == 4)
        ck_assert_msg(scalable_bits() == strtol(argv[3], NULL, 10), "%ld bits", scalable_bits());
    /* So that few keys get a team and a samplesort step. */
    vqsort_tuning.min_stripe_bytes = vqsort_tuning.cache_bytes = 4096;
    for (int type = 0; type < TYPE_COUNT; type++) {
        const int threads = sort_and_check((vqsort_type)type);
        ck_assert_msg(threads == strtol(argv[2], NULL, 10), "%d threads", threads);
    }
    return 0;
}
