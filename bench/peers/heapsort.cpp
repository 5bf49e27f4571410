#include <algorithm>

#include "peers/shim.hpp"

static void run(const job *j) {
    native_keys::for_each_array(j, [](auto *begin, auto *end) {
        std::make_heap(begin, end);
        std::sort_heap(begin, end);
    });
}

const algorithm peer_heapsort = {false, native_keys::has_ascending_sort, run};
