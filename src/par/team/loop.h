/* Shared loops, the one way in which a team divides work. A thread offers the items of a loop and
 * starts on them; idle threads join in. It returns when all items are done, so it waits only for
 * threads that hold one, and never for one that is late. An item may offer a loop of its own. */
#ifndef VQSORT_PAR_LOOP_H
#define VQSORT_PAR_LOOP_H

#include "seq/classification.h"

enum {
    MAX_ITEMS = 8192,
    /* Eight of 256 threads share a counter. */
    MAX_LANES = 32,
};

typedef struct member member;
typedef struct loop loop;

/* A thread's place in a loop. */
typedef struct claim {
    loop_turns turns;
    member *self;
    loop *loop;      /* NULL if it is not shared */
    size_t end;      /* of the items, if it is not shared */
    unsigned home;   /* its first choice among the lanes, */
    unsigned choice; /* and how many it has used up */
    struct claim *outer;
} claim;

typedef struct {
    size_t items; /* 1 to MAX_ITEMS */
    /* Runs once on each thread that takes part: do { ... c->turns.item ... } while (next_item(c))
     */
    void (*body)(claim *c, void *context);
    void *context;
    size_t seats; /* the most threads that may take part; 0 for all */
    /* Its items may offer loops. One leaves each of its threads about so many elements to sort. */
    size_t nests;
    /* Those who take part leave data in their buffers. Until vqsort_release_lenders they help only
     * with this thread's next loops, none of which may nest. */
    bool lends;
} loop_plan;

/* Each lane is a run of the items. A thread starts in the lane that matches its rank, and so among
 * the keys on its own NUMA node, and then goes on to the nearest others. On a longer
 * cache line than 64 bytes, neighbours meet no more than they would in fewer lanes. */
typedef struct {
    _Alignas(64) _Atomic uint64_t word; /* epoch, threads inside, end and next item */
} lane_counter;

/* Memory that its owner uses for one loop after another. Others may look at any time, so they read
 * `plan` only once they hold an item. */
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): one cache line for each counter
struct loop {
    lane_counter lanes[MAX_LANES];
    loop_plan plan;
    member *owner;
    unsigned lanes_inside; /* lane_count, for those who hold an item */
    _Atomic unsigned lane_count;
    _Atomic(const loop *) parent;
    _Alignas(PADDING_BYTES) _Atomic uint64_t seats; /* epoch, and how many are left */
    _Alignas(PADDING_BYTES) _Atomic uint32_t loans; /* that have ended */
};

/* That one thread has open, one inside the other: 24 with the usual padding. Deeper ones are not
 * shared. */
enum { MAX_OPEN_LOOPS = (size_t)54 * 1024 / sizeof(loop) };

static inline bool next_item(claim *c) {
    return c->turns.next(&c->turns);
}

/* Drops the items that nobody has taken yet. */
void vqsort_drop_items(claim *c);

void vqsort_share(member *self, const loop_plan *plan);

/* After a loop that lends: those who took part, the caller first. */
member *const *vqsort_lenders(const member *self, size_t *count);
void vqsort_release_lenders(member *self);

/* About how many elements wait for this thread in the loops that it is inside. */
size_t vqsort_backlog(const member *self);

/* For all but the leader. Returns when the team is dismissed. */
void vqsort_serve(member *self);
/* For the leader, outside all loops. */
void vqsort_dismiss(member *self);

#endif
