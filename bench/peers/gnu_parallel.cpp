// libstdc++'s parallel mode with its default algorithm, a multiway mergesort.
#include <omp.h>
#include <parallel/algorithm>

#include "peers/shim.hpp"

static void run(const job *j) {
    const int before = omp_get_max_threads();
    omp_set_num_threads(j->threads);
    main_keys::for_each_array(j, [](auto *begin, auto *end) {
        __gnu_parallel::sort(begin, end, __gnu_parallel::multiway_mergesort_tag());
    });
    omp_set_num_threads(before);
}

const algorithm peer_gnu_parallel = {true, main_keys::has_ascending_sort, run};
