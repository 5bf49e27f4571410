#ifndef BENCH_HIGHWAY_HPP
#define BENCH_HIGHWAY_HPP

#include <hwy/contrib/sort/vqsort.h>

#include "peers/shim.hpp"

template <class Key, class Order> void highway_sort(Key *begin, Key *end, Order order) {
    static thread_local const hwy::Sorter sorter; // it owns a buffer
    sorter(begin, end - begin, order);
}

template <class Order> void highway_sort(uint128 *begin, uint128 *end, Order order) {
    highway_sort(reinterpret_cast<hwy::uint128_t *>(begin), reinterpret_cast<hwy::uint128_t *>(end),
                 order);
}

#endif
