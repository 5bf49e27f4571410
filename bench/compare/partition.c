#include "compare/partition.h"

#include <stdint.h>

#include "seq/kernels.h"

void partition_at_zero(char *keys, size_t key_size, size_t n, size_t arrays, size_t *splits) {
    static const uint64_t zero[2] = {0, 0};
    const key_kernels *kernels = vqsort_kernels(key_size);
    for (size_t a = 0; a < arrays; a++)
        splits[a] = kernels->partition(keys + a * n * key_size, n, zero);
}
