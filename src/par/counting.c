/* Counting sort by a team. */
#include "seq/counting.h"
#include "par/sort.h"
#include "seq/random.h"

enum {
    /* A wide key's value is cleared, added up and written in about the time that one key is sorted.
     */
    KEYS_PER_VALUE = 4,
    /* The same for a slot of a dictionary. It also bounds what entering too many keys can waste. */
    KEYS_PER_SLOT = 32,
    MIN_SLOTS = 128,
    /* A survey of keys that are nearly all one finds at most so many values. */
    MAX_BESIDE_DOMINANT = 8,
    /* The survey's estimate is low for skewed keys, and a sparse table is faster. */
    SLOTS_PER_ESTIMATE = 32,
};

typedef struct {
    size_t counts[MAX_VALUES];
    union {
        uint8_t low_counts[MAX_VALUES * COUNTER_COPIES];
        /* The leader's. */
        struct {
            dictionary table;
            size_t entries;
            uint64_t listed[MAX_ENTRIES + 1];
            size_t totals[MAX_ENTRIES];
        };
    };
} counters;

_Static_assert(sizeof(counters) <= BUFFER_BYTES && (size_t)MAX_SLOTS <= MAX_VALUES,
               "counters fit the buffers");

static counters *counters_of(const member *m) {
    return (counters *)m->space->local.buffers;
}

/* Each member has summed its share of the values into `totals`, and shows what those add up to. */
static void write_keys(team t, const job *work, key_window window, const size_t *totals,
                       size_t sum) {
    const interval share = own_share(t, work->n);
    own_member(t)->shown.numbers[0] = sum;
    vqsort_barrier(t);
    size_t slice = 0, start = 0;
    while (slice + 1 < t.size && start + t.members[slice]->shown.numbers[0] <= share.begin)
        start += (size_t)t.members[slice++]->shown.numbers[0];
    vqsort_write_counted(&work->array, window, totals, share_start(window.values, slice, t.size),
                         start, share.begin, share.end);
    vqsort_barrier(t);
}

static bool count_in_window(team t, const job *work, key_window window) {
    const interval share = own_share(t, work->n), values = own_share(t, window.values);
    counters *own = counters_of(own_member(t));
    const bool inside = vqsort_count_keys(&work->array, window, share.begin,
                                          share.end - share.begin, own->counts, own->low_counts);
    if (vqsort_team_sum(t, !inside, NULL) > 0)
        return false;
    size_t *totals = counters_of(t.members[0])->counts, sum = 0;
    for (size_t other = 1; other < t.size; other++) {
        const size_t *counts = counters_of(t.members[other])->counts;
        for (size_t value = values.begin; value < values.end; value++)
            totals[value] += counts[value];
    }
    for (size_t value = values.begin; value < values.end; value++)
        sum += totals[value];
    write_keys(t, work, window, totals, sum);
    return true;
}

static bool count_in_dictionary(team t, const job *work, size_t slots) {
    counters *leader = counters_of(t.members[0]);
    worker *self = own_worker(t);
    if (t.rank == 0)
        vqsort_clear_dictionary(&leader->table, &work->array, slots);
    vqsort_barrier(t);
    const bool fits = vqsort_count_in_dictionary(
        &leader->table, &work->array, own_share(t, work->n), counters_of(own_member(t))->counts);
    if (vqsort_team_sum(t, !fits, NULL) > 0)
        return false;
    if (t.rank == 0) {
        leader->entries = vqsort_list_dictionary(&leader->table, &work->array, leader->listed,
                                                 random_next(&self->random));
        count_serial(self, slots, t.size);
    }
    vqsort_barrier(t);
    const interval values = own_share(t, leader->entries);
    size_t sum = 0;
    for (size_t value = values.begin; value < values.end; value++) {
        const size_t slot = vqsort_slot_of(&leader->table, leader->listed[value]);
        leader->totals[value] = 0;
        for (size_t rank = 0; rank < t.size; rank++)
            leader->totals[value] += counters_of(t.members[rank])->counts[slot];
        sum += leader->totals[value];
    }
    write_keys(t, work, (key_window){.values = leader->entries, .listed = leader->listed},
               leader->totals, sum);
    return true;
}

/* 0 if a dictionary is unlikely to hold the keys. */
static size_t slots_for(team t, const job *work, const survey *look) {
    const size_t most = clamp_size(work->n / t.size / KEYS_PER_SLOT, MIN_SLOTS, MAX_SLOTS);
    const size_t wanted = clamp_size(look->estimate * SLOTS_PER_ESTIMATE, MIN_SLOTS, most);
    const size_t slots = (size_t)1 << bit_width(wanted - 1);
    /* A survey without repeats says only that the keys are many. */
    const bool repeats = look->distinct < look->places;
    /* Short keys have a table with no hash, which only vectors beat. */
    const size_t entries = work->array.key_size == 2 ? MAX_FEW_VALUES : slots / SLOTS_PER_ENTRY;
    return work->array.form == LAYOUT_PLAIN && repeats && look->estimate <= entries ? slots : 0;
}

static key_window window_for(team t, const job *work, const survey *look) {
    const size_t size = work->array.key_size;
    /* What the dictionary left has a dominant key, whose counter would hold up every other. */
    if (size > 1 && has_few_values(look) && look->distinct <= MAX_BESIDE_DOMINANT)
        return (key_window){0};
    const key_window window = vqsort_find_window(&work->array, look);
    const bool pays = size > 2
                          ? work->n / t.size >= KEYS_PER_VALUE * window.values
                          : size == 1 || work->n / KEYS_PER_VALUE >= vqsort_tuning.min_counting;
    return pays ? window : (key_window){0};
}

bool vqsort_try_counting(team t, const job *work, const survey *look) {
    const layout *array = &work->array;
    const bool bytes = array->width == 1, on_stack = bytes && t.size == 1;
    if (!bytes && (array->width != array->key_size || array->width > 8 || look->places == 0 ||
                   work->n < vqsort_tuning.min_counting))
        return false;
    const size_t slots = slots_for(t, work, look);
    const key_window window = window_for(t, work, look);
    if ((slots == 0 && window.values == 0) || (!on_stack && !vqsort_space_of(own_member(t))))
        return false;
    worker *self = own_worker(t);
    const interval share = own_share(t, work->n);
    phase_begin(self, VQSORT_PHASE_COUNTING, share.begin, share.end - share.begin);
    if (on_stack)
        vqsort_sort_bytes(array, 0, work->n);
    /* The dictionary goes first: an outlier does not stop it, and too many keys stop it early. */
    const bool sorted = on_stack || (slots > 0 && count_in_dictionary(t, work, slots)) ||
                        (window.values > 0 && count_in_window(t, work, window));
    if (sorted)
        count_pass(self, share.end - share.begin, work->n, array->key_size, READ_AND_WRITE);
    phase_end(self);
    return sorted;
}
