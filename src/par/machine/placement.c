/* Looking at the machine, and carrying out the plan. */
#include "par/machine/placement.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "par/machine/cpus.h"
#include "par/machine/numa_calls.h"
#include "par/machine/pages.h"
#include "par/machine/plan.h"
#include "par/machine/process.h"
#include "par/machine/topology.h"
#include "seq/numbers.h"
#include "seq/random.h"

typedef struct {
    bool informed;   /* the sighting of the thread with this index is valid */
    int memory_node; /* where an earlier call put the memory of this rank */
} thread_state;

/* The arrays follow in the same allocation. */
struct placement {
    const numa_machine *machine;
    sighting *seen;
    assignment *assignments;
    thread_state *states;
    const char *_Atomic outcome;
};

/* Of this process, between taking their positions and leaving them. */
static _Atomic size_t running_teams;

static void forget_teams(void) {
    atomic_store(&running_teams, 0);
}

AT_LOAD_TIME static void watch_for_forks(void) {
    pthread_atfork(NULL, NULL, forget_teams);
}

/* hwloc comes last, so that it reads the topology only for a call that would use it. */
const char *vqsort_placement_obstacle(vqsort_placement asked) {
    if (asked == VQSORT_PLACEMENT_OFF)
        return "the options turn it off";
    if (!vqsort_has_several_nodes())
        return "the machine has one NUMA node";
    if (asked != VQSORT_PLACEMENT_MIGRATE && !vqsort_may_place())
        return "a seccomp filter might end the process for it; if it does not, as in Docker, "
               "Enroot "
               "and Pyxis, set VQSORT_TRUST_SECCOMP=1";
    return vqsort_load_topology();
}

placement *vqsort_create_placement(size_t threads) {
    const size_t each = sizeof(sighting) + sizeof(assignment) + sizeof(thread_state);
    placement *p = malloc(sizeof *p + threads * each);
    if (!p)
        return NULL;
    p->machine = vqsort_numa_machine();
    p->seen = (sighting *)(p + 1);
    p->assignments = (assignment *)(p->seen + threads);
    p->states = (thread_state *)(p->assignments + threads);
    for (size_t i = 0; i < threads; i++)
        p->states[i].memory_node = NO_NODE;
    return p;
}

static size_t stripe_offset(const arrival *self, size_t rank) {
    return share_start(self->bytes, rank, self->threads);
}

/* One page from each part of the stripe, at random: even steps could beat with an interleaving. */
static bool sample_stripe(const numa_machine *machine, const arrival *self, uint8_t *pages) {
    const size_t begin = stripe_offset(self, self->index);
    const size_t part = (stripe_offset(self, self->index + 1) - begin) / SAMPLED_PAGES;
    memset(pages, 0, MAX_NODES);
    if (part == 0)
        return true;
    const void *addresses[SAMPLED_PAGES];
    int found[SAMPLED_PAGES];
    uint64_t random = self->index;
    for (size_t i = 0; i < SAMPLED_PAGES; i++)
        addresses[i] = (const char *)self->data + begin + i * part + random_below(&random, part);
    if (!vqsort_locate_pages(addresses, SAMPLED_PAGES, found))
        return false;
    for (size_t i = 0; i < SAMPLED_PAGES; i++) {
        if ((unsigned)found[i] < MAX_OS_NODES && machine->node_of_memory[found[i]] != NO_NODE)
            pages[machine->node_of_memory[found[i]]]++;
    }
    return true;
}

void vqsort_look_around(placement *p, const arrival *self) {
    sighting *own = &p->seen[self->index];
    const int cpu = vqsort_current_cpu();
    own->cpu = (unsigned)cpu < MAX_CPUS ? (size_t)cpu : 0;
    p->states[self->index].informed = vqsort_get_affinity(&own->allowed) &&
                                      mask_next(&own->allowed, 0) < MAX_CPUS &&
                                      sample_stripe(p->machine, self, own->pages);
}

void vqsort_make_plan(placement *p, const arrival *self) {
    /* Teams that each follow their own pages could all pick the same cores. */
    const bool crowded = atomic_fetch_add(&running_teams, 1) > 0 || self->nested;
    bool informed = true;
    for (size_t i = 0; i < self->threads; i++) {
        informed = informed && p->states[i].informed;
        p->assignments[i] = (assignment){i, NO_NODE, ANY_CORE, false};
    }
    if (informed)
        vqsort_plan(p->machine, (plan_rules){crowded, self->migrate}, p->seen, self->threads,
                    p->assignments);
    bool placed = true;
    for (size_t i = 0; i < self->threads; i++)
        placed = placed && p->assignments[i].node != NO_NODE;
    p->outcome = placed      ? NULL
                 : !informed ? "the system refuses move_pages or sched_getaffinity"
                 : crowded   ? "the call is inside a parallel region, or beside another call"
                             : "the threads have masks that overlap but differ";
}

static void move_thread(placement *p, size_t index) {
    assignment *own = &p->assignments[index];
    bit_mask cpus;
    vqsort_cpus_of_assignment(p->machine, &p->seen[index].allowed, *own, &cpus);
    if (vqsort_set_affinity(&cpus))
        return;
    *own = (assignment){own->rank, NO_NODE, ANY_CORE, false};
    p->outcome = "the system refuses sched_setaffinity";
}

/* It is scratch, so new pages are cheaper than moving the old. */
static void move_memory(rank_memory memory, size_t rank, int node) {
    char *own = memory.pages + rank * memory.bytes_each;
    vqsort_drop_pages(own, memory.bytes_each);
    /* Without a policy the first touch decides, and that may be another thread's. */
    if (!vqsort_prefer_node(own, memory.bytes_each, node))
        memset(own, 0, memory.bytes_each);
}

position vqsort_take_position(placement *p, const arrival *self, const rank_memory *memory,
                              size_t count) {
    const assignment *own = &p->assignments[self->index];
    if (own->moves)
        move_thread(p, self->index);
    if (own->node == NO_NODE)
        return (position){own->rank, NO_NODE};
    const numa_node node = p->machine->nodes[own->node];
    if (vqsort_may_allocate_on(p->machine, node)) {
        for (size_t i = 0; i < count && p->states[own->rank].memory_node != node.os_index; i++)
            move_memory(memory[i], own->rank, node.os_index);
        p->states[own->rank].memory_node = node.os_index;
        const size_t begin = stripe_offset(self, own->rank);
        const size_t end = stripe_offset(self, own->rank + 1);
        if (self->migrate && begin < end &&
            !vqsort_migrate_pages((const char *)self->data + begin, end - begin, node.os_index))
            p->outcome = "the system refuses to move pages";
    } else {
        p->outcome = "a thread's node has no memory, or the memory policy leaves it out";
    }
    return (position){own->rank, node.os_index};
}

void vqsort_leave_position(placement *p, size_t index) {
    if (p->assignments[index].moves)
        vqsort_restore_affinity(&p->seen[index].allowed);
    if (index == 0)
        atomic_fetch_sub(&running_teams, 1);
}

const char *vqsort_placement_outcome(const placement *p) {
    return p->outcome;
}
