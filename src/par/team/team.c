#include "par/team/team.h"

#include "seq/wait.h"

/* A team's members are neighbours, so a member's rank and the size tell which team it is. Not 0. */
static unsigned seat(team t, size_t rank) {
    return (unsigned)(rank * VQSORT_MAX_THREADS + t.size);
}

static void await_value(const _Atomic unsigned *word, unsigned value) {
    unsigned rounds = 0;
    while (atomic_load_explicit(word, memory_order_acquire) != value)
        vqsort_back_off(&rounds);
}

/* OpenMP's barrier cannot serve part of a team, and neither can a count at the leader: a member may
 * wait for the whole team while its leader still leads a part. So each shows where it waits, and
 * the leader lets them go. */
void vqsort_barrier(team t) {
    if (t.rank > 0) {
        atomic_store_explicit(&own_member(t)->arrived, seat(t, t.rank), memory_order_release);
        await_value(&own_member(t)->arrived, 0);
        return;
    }
    for (size_t rank = 1; rank < t.size; rank++)
        await_value(&t.members[rank]->arrived, seat(t, rank));
    for (size_t rank = 1; rank < t.size; rank++)
        atomic_store_explicit(&t.members[rank]->arrived, 0, memory_order_release);
}

uint64_t vqsort_team_sum(team t, uint64_t value, uint64_t *before) {
    own_member(t)->shown.numbers[0] = value;
    vqsort_barrier(t);
    uint64_t sum = 0;
    for (size_t rank = 0; rank < t.size; rank++) {
        if (before && rank == t.rank)
            *before = sum;
        sum += t.members[rank]->shown.numbers[0];
    }
    vqsort_barrier(t);
    return sum;
}

key_extent vqsort_team_extent(team t, key_extent own) {
    memcpy(own_member(t)->shown.numbers, &own, sizeof own);
    vqsort_barrier(t);
    for (size_t rank = 0; rank < t.size; rank++) {
        key_extent other;
        memcpy(&other, t.members[rank]->shown.numbers, sizeof other);
        own = join_extents(own, other);
    }
    vqsort_barrier(t);
    return own;
}

static bool same_range(interval a, interval b) {
    return a.begin == b.begin && a.end == b.end;
}

size_t vqsort_share_ranges(team t, interval crossing, joint_range own[2]) {
    own_member(t)->shown.range = crossing;
    vqsort_barrier(t);
    size_t count = 0, index = 0;
    for (size_t first = 1, end; first < t.size; first = end) {
        const interval range = t.members[first]->shown.range;
        for (end = first + 1; end < t.size && same_range(t.members[end]->shown.range, range);)
            end++;
        if (range.begin == range.end)
            continue;
        if (t.rank + 1 >= first && t.rank < end) {
            own[count++] =
                (joint_range){{t.members + first - 1, end - first + 1, t.rank + 1 - first}, range};
            /* Only neighbouring ranges share a member. Even ones go first, and then odd ones. */
            if (count == 2 && index % 2 == 0) {
                const joint_range odd = own[0];
                own[0] = own[1];
                own[1] = odd;
            }
        }
        index++;
    }
    vqsort_barrier(t);
    return count;
}
