#include <cstdlib>

#include "peers/shim.hpp"

template <class Key> static int compare_keys(const void *left, const void *right) {
    const Key a = *static_cast<const Key *>(left), b = *static_cast<const Key *>(right);
    return (a > b) - (a < b);
}

template <class Key> static void sort_keys(Key *begin, Key *end) {
    qsort(begin, end - begin, sizeof(Key), compare_keys<Key>);
}

static bool supports(const job *j) {
    return native_keys::has_ascending_sort(j) ||
           (j->kind == CALL_COMPARE && library_parallel.supports(j));
}

static void run(const job *j) {
    if (j->kind == CALL_SORT)
        return native_keys::for_each_array(j,
                                           [](auto *begin, auto *end) { sort_keys(begin, end); });
    // glibc's is a merge sort, and so stable, while it has the memory.
    const size_t size = sizeof(uint64_t) + j->value_size;
    for (size_t a = 0; a < j->arrays; a++)
        qsort_r(static_cast<char *>(j->data) + a * j->n * size, j->n, size, compare_records,
                const_cast<job *>(j));
}

const algorithm peer_qsort = {false, supports, run};
