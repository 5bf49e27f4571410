/* A plug-in for `bench/run compare`: qsort of u32 keys. With LAZY, it sorts nothing. */
#include <stdlib.h>

#include "compare/peer.h"

static bool supports(const job *j) {
    return j->kind == CALL_SORT && j->type == VQSORT_U32 && !j->descending;
}

static int compare_keys(const void *left, const void *right) {
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static void run(const job *j) {
    for (size_t a = 0; a < j->arrays && !LAZY; a++)
        qsort((uint32_t *)j->data + a * j->n, j->n, sizeof(uint32_t), compare_keys);
}

const plugin vqsort_bench_plugin = {
    PLUGIN_VERSION, LAZY ? "lazy" : "libc", {false, supports, run}, NULL};
