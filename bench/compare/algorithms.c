#include "compare/algorithms.h"

#include <stdlib.h>
#include <string.h>

#include "common/fail.h"

enum { PARALLEL, QUICKSORT, PARTITION, HIGHWAY, IPS4O, HYBRID, GNU_PARALLEL, STD, QSORT, HEAPSORT };

static const char *const names[] = {"vqsort_parallel", "vqsort",  "partition",    "highway",
                                    "ips4o",           "hybrid",  "gnu_parallel", "std",
                                    "qsort",           "heapsort"};

static const algorithm *const built[COUNT_OF(names)] = {
    [PARALLEL] = &library_parallel,
    [QUICKSORT] = &library_quicksort,
    [PARTITION] = &library_partition,
#ifdef HAVE_HIGHWAY
    [HIGHWAY] = &peer_highway,
#endif
#ifdef HAVE_IPS4O
    [IPS4O] = &peer_ips4o,
#endif
#ifdef HAVE_HYBRID
    [HYBRID] = &peer_hybrid,
#endif
#ifdef HAVE_GNU_PARALLEL
    [GNU_PARALLEL] = &peer_gnu_parallel,
#endif
#ifdef HAVE_STD_PEERS
    [STD] = &peer_std,
    [QSORT] = &peer_qsort,
    [HEAPSORT] = &peer_heapsort,
#endif
};

const char *algorithm_name(size_t index) {
    return index < COUNT_OF(names) ? names[index] : NULL;
}

const algorithm *algorithm_at(size_t index) {
    return built[index];
}

bool is_peer(size_t index) {
    return index >= HIGHWAY;
}

int compare_records(const void *left, const void *right, void *context) {
    (void)context;
    const uint64_t a = ((const uint64_t *)left)[1], b = ((const uint64_t *)right)[1];
    return (a > b) - (a < b);
}

bool select_isa(const char *isa) {
    setenv("VQSORT_ISA", isa, 1);
#ifdef HAVE_HIGHWAY
    limit_highway(isa);
#endif
    return strcmp(vqsort_isa(), isa) == 0;
}
