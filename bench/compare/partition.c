/* The partition kernel alone: the one place where the benchmark goes behind the public header. */
#include "common/keys.h"
#include "compare/algorithms.h"
#include "seq/kernels.h"

static bool supports(const job *j) {
    const key_type *type = &key_types[j->type];
    return j->kind == CALL_PARTITION && !j->descending && type->kind == KEY_SIGNED &&
           type->size > 1;
}

static void run(const job *j) {
    static const uint128 zero = 0;
    const size_t size = key_types[j->type].size;
    const key_kernels *kernels = vqsort_kernels(size);
    for (size_t a = 0; a < j->arrays; a++)
        j->indices[a] = kernels->partition((char *)j->data + a * j->n * size, j->n, &zero);
}

const algorithm library_partition = {false, supports, run};
