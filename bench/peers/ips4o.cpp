#include <ips4o.hpp>

#include "peers/shim.hpp"

static void run(const job *j) {
    main_keys::for_each_array(j, [j](auto *begin, auto *end) {
        ips4o::parallel::sort(begin, end, std::less<>(), j->threads);
    });
}

const algorithm peer_ips4o = {true, main_keys::has_ascending_sort, run};
