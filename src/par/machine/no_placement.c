/* A build without hwloc, or not for Linux. */
#include "par/machine/placement.h"

static const char unbuilt[] = "this build has none, as that needs Linux, threads and hwloc";

const char *vqsort_placement_obstacle(vqsort_placement asked) {
    (void)asked;
    return unbuilt;
}

placement *vqsort_create_placement(size_t threads) {
    (void)threads;
    return NULL;
}

void vqsort_look_around(placement *p, const arrival *self) {
    (void)p, (void)self;
}

void vqsort_make_plan(placement *p, const arrival *self) {
    (void)p, (void)self;
}

position vqsort_take_position(placement *p, const arrival *self, const rank_memory *memory,
                              size_t count) {
    (void)p, (void)memory, (void)count;
    return (position){self->index, -1};
}

void vqsort_leave_position(placement *p, size_t index) {
    (void)p, (void)index;
}

const char *vqsort_placement_outcome(const placement *p) {
    (void)p;
    return unbuilt;
}

const char *vqsort_spread_pages(void *pages, size_t bytes, vqsort_spread spread) {
    (void)pages, (void)bytes, (void)spread;
    return unbuilt;
}
