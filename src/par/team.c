#include "par/team.h"

#include "seq/wait.h"

/* OpenMP's barrier cannot serve part of a team. */
void vqsort_barrier(team t) {
    if (t.size == 1)
        return;
    member *leader = t.members[0];
    const unsigned generation = atomic_load(&leader->generation);
    if (atomic_fetch_add(&leader->arrived, 1) + 1 == t.size) {
        atomic_store(&leader->arrived, 0);
        atomic_fetch_add(&leader->generation, 1);
        return;
    }
    unsigned rounds = 0;
    while (atomic_load(&leader->generation) == generation)
        vqsort_back_off(&rounds);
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
