/* Shared loops, the one way in which a team divides work. A thread offers the items of a loop and
 * starts on them; idle threads join in. It returns when all items are done, so it waits only for
 * threads that hold one, and never for one that is late. An item may offer a loop of its own. */
#ifndef VQSORT_PAR_LOOP_H
#define VQSORT_PAR_LOOP_H

#include <stdatomic.h>
#include <stdbool.h>

#include "seq/numbers.h"
#include "simd/cache_line.h"

enum {
    MAX_ITEMS = 8192,
    /* Eight of 256 threads share a counter. */
    MAX_SHARDS = 32,
};

/* What a thread brings to the bodies of loops. The team only passes it on. */
typedef struct member member;
typedef struct team_thread team_thread;
typedef struct loop loop;

/* The items of a loop, as one thread sees them. */
typedef struct loop_turns {
    size_t item;
    /* False if none is left, after which it is not called again. */
    bool (*next)(struct loop_turns *);
} loop_turns;

/* A thread's place in a loop. */
typedef struct claim {
    loop_turns turns;
    member *self;
    team_thread *thread;
    loop *loop;      /* NULL if it is not shared */
    size_t end;      /* of the items, if it is not shared */
    unsigned home;   /* its first choice among the shards, */
    unsigned choice; /* and how many it has used up */
    struct claim *outer;
} claim;

typedef struct {
    size_t items; /* 1 to MAX_ITEMS */
    /* Runs once on each thread that takes part: do { ... c->turns.item ... } while (next_item(c))
     */
    void (*body)(claim *c, void *context);
    void *context;
    size_t max_threads; /* the most threads that may take part; 0 for all */
    /* Its items may offer loops. One leaves each of its threads about so many units of work. */
    size_t nests;
    /* Those who take part leave data in their buffers. Until vqsort_release_participants they help
     * only with this thread's next loops, none of which may nest. */
    bool reserves;
} loop_plan;

/* Each shard is a run of the items. A thread starts in the shard that matches its rank, and so
 * among the data on its own NUMA node, and then goes on to the nearest others. On a longer cache
 * line than 64 bytes, neighbours meet no more than they would in fewer shards. */
typedef struct {
    _Alignas(64) _Atomic uint64_t word; /* epoch, threads inside, end and next item */
} shard_counter;

/* Memory that its owner uses for one loop after another. Others may look at any time, so they read
 * `plan` only once they hold an item. */
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): one cache line for each counter
struct loop {
    shard_counter shards[MAX_SHARDS];
    loop_plan plan;
    team_thread *owner;
    unsigned shards_inside; /* shard_count, for those who hold an item */
    _Atomic unsigned shard_count;
    _Atomic(const loop *) parent;
    _Alignas(PADDING_BYTES) _Atomic uint64_t permits;  /* epoch, and how many are left */
    _Alignas(PADDING_BYTES) _Atomic uint32_t releases; /* of those that it reserved */
};

/* That one thread has open, one inside the other: 24 with the usual padding. Deeper ones are not
 * shared. */
enum { MAX_OPEN_LOOPS = (size_t)54 * 1024 / sizeof(loop) };

static inline bool next_item(claim *c) {
    return c->turns.next(&c->turns);
}

/* Drops the items that nobody has taken yet. */
void vqsort_drop_items(claim *c);

/* Returns false if the thread ran it without offering it. */
bool vqsort_run_loop(team_thread *self, const loop_plan *plan);

/* After a loop that reserves: those who took part, the caller first. */
member *const *vqsort_participants(const team_thread *self, size_t *count);
void vqsort_release_participants(team_thread *self);

/* About how many units of work wait for this thread in the loops that it is inside. */
size_t vqsort_backlog(const team_thread *self);

/* For all but the leader. Returns when the team is dismissed. */
void vqsort_serve(team_thread *self);
/* For the leader, outside all loops. */
void vqsort_dismiss(team_thread *self);

#endif
