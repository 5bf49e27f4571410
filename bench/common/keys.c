#include "common/keys.h"

enum {
    /* Fewer stay in the calling thread's cache, and no idle thread spins beside their sort. */
    PARALLEL_FOR_TEAM = 8000000,
    /* Keys left in other cores' caches cost one thread milliseconds. Only a long sort hides that.
     */
    PARALLEL_FOR_ONE = 64000000,
};

static size_t parallel_keys = PARALLEL_FOR_TEAM;

bool harness_is_parallel(size_t n) {
    return n >= parallel_keys;
}

void expect_one_thread(bool one) {
    parallel_keys = one ? PARALLEL_FOR_ONE : PARALLEL_FOR_TEAM;
}
