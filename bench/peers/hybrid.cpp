// The paper's hybrid: ips4o, with Highway's Quicksort as its base case.
#include "peers/highway.hpp"

namespace {
// A comparator of its own keeps these instances of ips4o apart from the plain ones.
struct hybrid_less {
    template <class Key> bool operator()(const Key &a, const Key &b) const {
        return a < b;
    }
};
} // namespace

// The paper edits this function. Declared ahead of ips4o, a closer overload has the same effect.
namespace ips4o::detail {
template <class Key> void baseCaseSort(Key *begin, Key *end, hybrid_less) {
    highway_sort(begin, end, hwy::SortAscending());
}
} // namespace ips4o::detail

#define IPS4O_BASE_CASE_SIZE 8192
#define IPS4O_BLOCK_SIZE 1024
#define IPS4O_UNROLL_CLASSIFIER 6
#include <ips4o.hpp>

static void run(const job *j) {
    main_keys::for_each_array(j, [j](auto *begin, auto *end) {
        // Only ips4o's serial entry hands small arrays straight to the base case.
        using config = ips4o::Config<>;
        const bool small = end - begin <= config::kBaseCaseMultiplier * config::kBaseCaseSize;
        ips4o::parallel::sort(begin, end, hybrid_less(), small ? 1 : j->threads);
    });
}

const algorithm peer_hybrid = {true, main_keys::has_ascending_sort, run};
