/* cross_counted ISA BITS KEYS SORTED: makes KEYS uniform signed keys, and sorts the first SORTED.
 * The script `count` runs it twice and subtracts. */
#include <stdlib.h>

#include "check.h"
#include "inputs.h"

int main(int argc, char **argv) {
    ck_assert_msg(argc == 5, "expected ISA BITS KEYS SORTED");
    ck_assert_str_eq(vqsort_isa(), argv[1]);
    const size_t bytes = strtoul(argv[2], NULL, 10) / 8, n = strtoul(argv[3], NULL, 10);
    const size_t sorted = strtoul(argv[4], NULL, 10);
    vqsort_type type = VQSORT_I16;
    while (type < VQSORT_I128 && vqsort_type_size(type) != bytes)
        type += VQSORT_I32 - VQSORT_I16;
    ck_assert(vqsort_type_size(type) == bytes && sorted <= n);

    uint64_t state = 1, *words = allocate(n * bytes + sizeof *words);
    for (size_t i = 0; i * sizeof *words < n * bytes; i++)
        words[i] = next_random(&state);
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = 1;
    options.seed = 1;
    ck_assert_int_eq(vqsort_sort(words, sorted, type, &options), VQSORT_OK);
    free(words);
    return 0;
}
