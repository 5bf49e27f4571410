#include "peers/highway.hpp"

#include <cstring>

// Only the list of targets is used here. Without this it rejects -march=native on recent CPUs.
#define HWY_COMPILE_ONLY_STATIC
#include <hwy/targets.h>

using keys = key_set<i16, u16, i32, u32, i64, u64, u128, f32, f64>;
using pairs = key_set<key<VQSORT_U32, hwy::K32V32>, key<VQSORT_U64, hwy::K64V64>>;

static bool supports(const job *j) {
    return (j->kind == CALL_SORT && keys::has(j)) ||
           (j->kind == CALL_RECORDS && pairs::has(j) && j->value_size == vqsort_type_size(j->type));
}

template <class Order> static void run_in_order(const job *j) {
    const auto sort = [](auto *begin, auto *end) { highway_sort(begin, end, Order()); };
    if (j->kind == CALL_SORT)
        keys::for_each_array(j, sort);
    else
        pairs::for_each_array(j, sort);
}

static void run(const job *j) {
    if (j->descending)
        run_in_order<hwy::SortDescending>(j);
    else
        run_in_order<hwy::SortAscending>(j);
}

const algorithm peer_highway = {false, supports, run};

void limit_highway(const char *isa) {
    static const struct {
        const char *isa;
        int64_t target;
    } limits[] = {
        {"avx2", HWY_AVX2}, {"sse4", HWY_SSE4}, {"neon", HWY_NEON}, {"scalar", HWY_EMU128}};
    // Better targets have lower bits.
    for (const auto &limit : limits)
        if (std::strcmp(isa, limit.isa) == 0)
            hwy::DisableTargets(limit.target - 1);
}
