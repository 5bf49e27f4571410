/* Counting sort by a team. Each thread that takes part counts in its own buffers. */
#include "seq/keys/counting.h"
#include "par/call/pass.h"
#include "par/call/workspace.h"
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
    /* Counting does about this much less work than sorting, so it wins with fewer threads too. */
    SORTERS_PER_COUNTER = 8,
    /* So many are cleared or scanned in the time that one key is counted. */
    COUNTERS_PER_KEY = 4,
    /* That take longer than claiming a slice does. */
    SUMS_PER_SLICE = 4096,
};

typedef struct {
    size_t counts[MAX_VALUES];
    union {
        uint8_t low_counts[MAX_VALUES * COUNTER_COPIES];
        /* The leader's. */
        struct {
            dictionary table;
            uint64_t listed[MAX_ENTRIES + 1];
            size_t totals[MAX_ENTRIES];
        };
    };
} counters;

_Static_assert(sizeof(counters) <= BUFFER_BYTES && (size_t)MAX_SLOTS <= MAX_VALUES,
               "counters fit the buffers");

/* In the leader's route state. */
typedef struct {
    const job *work;
    counters *leader;
    key_window window;
    size_t slots; /* of the dictionary, or 0 to count in the window */
    size_t pieces, slices;
    member *const *participants;
    size_t participant_count;
    size_t slice_starts[MAX_PIECES + 1]; /* in the sorted array, of each slice of the values */
    _Atomic bool failed;
} histogram;

_Static_assert(sizeof(histogram) <= ROUTE_STATE_BYTES, "a histogram fits the route state");

static counters *counters_of(const member *m) {
    return (counters *)m->worker.buffers;
}

static size_t *totals_of(const histogram *c) {
    return c->slots ? c->leader->totals : c->leader->counts;
}

static bool count_piece(histogram *c, counters *own, interval piece) {
    const layout *array = &c->work->array;
    return c->slots ? vqsort_count_in_dictionary(&c->leader->table, array, piece, own->counts)
                    : vqsort_count_keys(array, c->window, piece, own->counts, own->low_counts);
}

static void count_pieces(claim *turn, void *context) {
    histogram *c = context;
    const job *work = c->work;
    worker *self = &turn->self->worker;
    counters *own = counters_of(turn->self);
    const size_t counters_used = c->slots ? c->slots : c->window.values;
    memset(own->counts, 0, counters_used * sizeof *own->counts);
    if (!c->slots)
        memset(own->low_counts, 0, counters_used * COUNTER_COPIES);
    self->tally.work += counters_used / COUNTERS_PER_KEY;
    do {
        const interval piece = share_of((interval){0, work->n}, turn->turns.item, c->pieces);
        phase_begin(self, VQSORT_PHASE_COUNTING, piece.begin, piece.end - piece.begin);
        if (count_piece(c, own, piece))
            count_pass(self, piece.end - piece.begin, work->whole, work->array.width, READ_ONLY);
        else
            raise_flag(&c->failed);
        phase_end(self);
        if (atomic_load(&c->failed))
            vqsort_drop_items(turn);
    } while (next_item(turn));
}

static void add_up_window(const histogram *c, interval values) {
    for (size_t i = 0; i < c->participant_count; i++) {
        const counters *other = counters_of(c->participants[i]);
        for (size_t value = values.begin; i > 0 && value < values.end; value++)
            c->leader->counts[value] += other->counts[value];
        vqsort_add_low_counts(&c->work->array, values, other->low_counts, c->leader->counts);
    }
}

static void add_up_dictionary(const histogram *c, interval values) {
    for (size_t value = values.begin; value < values.end; value++) {
        const size_t slot = vqsort_slot_of(&c->leader->table, c->leader->listed[value]);
        size_t total = 0;
        for (size_t i = 0; i < c->participant_count; i++)
            total += counters_of(c->participants[i])->counts[slot];
        c->leader->totals[value] = total;
    }
}

static void add_up_slice(member *self, interval values, size_t slice, void *context) {
    histogram *c = context;
    (c->slots ? add_up_dictionary : add_up_window)(c, values);
    size_t sum = 0;
    for (size_t value = values.begin; value < values.end; value++)
        sum += totals_of(c)[value];
    c->slice_starts[slice + 1] = sum;
    self->worker.tally.work += (values.end - values.begin) * c->participant_count;
}

static void add_up(member *self, histogram *c) {
    const size_t values = c->window.values, sums = values * c->participant_count;
    c->slices = clamp_size(sums / SUMS_PER_SLICE, 1, min_size(c->pieces, values));
    vqsort_pass(
        self,
        &(pass){
            VQSORT_PHASE_COUNTING, {0, c->work->n}, {0, values}, c->slices, add_up_slice, c, 0});
    c->slice_starts[0] = 0;
    for (size_t slice = 0; slice < c->slices; slice++)
        c->slice_starts[slice + 1] += c->slice_starts[slice];
    self->worker.tally.work += c->slices;
}

static void write_piece(member *self, interval piece, size_t index, void *context) {
    const histogram *c = context;
    const size_t slice = last_at_most(c->slice_starts, c->slices, piece.begin);
    (void)index;
    vqsort_write_counted(&c->work->array, c->window, totals_of(c),
                         share_start(c->window.values, slice, c->slices), c->slice_starts[slice],
                         piece.begin, piece.end);
    count_pass(&self->worker, piece.end - piece.begin, c->work->whole, c->work->array.width,
               WRITE_ONLY);
}

static bool list_values(worker *self, histogram *c) {
    phase_begin(self, VQSORT_PHASE_COUNTING, 0, c->work->n);
    const size_t entries = vqsort_list_dictionary(&c->leader->table, &c->work->array,
                                                  c->leader->listed, random_next(&self->random));
    c->window = (key_window){.values = entries, .listed = c->leader->listed};
    self->tally.work += c->slots / COUNTERS_PER_KEY + entries * bit_width(entries) / 2;
    phase_end(self);
    return entries > 0;
}

/* By at most `max_threads` threads. */
static bool count(member *self, const job *work, key_window window, size_t slots,
                  size_t max_threads) {
    histogram *c = (histogram *)self->space->route_state;
    c->work = work;
    c->leader = counters_of(self);
    c->window = window;
    c->slots = slots;
    c->pieces = vqsort_pieces(&self->worker, work, work->n);
    atomic_init(&c->failed, false);
    if (slots)
        vqsort_clear_dictionary(&c->leader->table, &work->array, slots);
    self->worker.tally.work += slots / COUNTERS_PER_KEY;
    vqsort_share(self, &(loop_plan){.items = c->pieces,
                                    .body = count_pieces,
                                    .context = c,
                                    .max_threads = max_threads,
                                    .reserves = true});
    c->participants = vqsort_participants(&self->thread, &c->participant_count);
    const bool counted = !atomic_load(&c->failed) && (!slots || list_values(&self->worker, c));
    if (counted)
        add_up(self, c);
    vqsort_release_participants(&self->thread);
    if (counted)
        vqsort_pass(
            self,
            &(pass){VQSORT_PHASE_COUNTING, {0, 0}, {0, work->n}, c->pieces, write_piece, c, 0});
    return counted;
}

/* 0 if a dictionary is unlikely to hold the keys. */
static size_t slots_for(const job *work, const survey *look, size_t least_threads) {
    const size_t most = clamp_size(work->n / least_threads / KEYS_PER_SLOT, MIN_SLOTS, MAX_SLOTS);
    const size_t wanted = clamp_size(look->estimate * SLOTS_PER_ESTIMATE, MIN_SLOTS, most);
    const size_t slots = (size_t)1 << bit_width(wanted - 1);
    /* A survey without repeats says only that the keys are many. */
    const bool repeats = look->distinct < look->places;
    /* Short keys have a table with no hash, which only vectors beat. */
    const size_t entries = work->array.key_size == 2 ? MAX_FEW_VALUES : slots / SLOTS_PER_ENTRY;
    return work->array.form == LAYOUT_PLAIN && repeats && look->estimate <= entries ? slots : 0;
}

static key_window window_for(const job *work, const survey *look, size_t least_threads) {
    const size_t size = work->array.key_size;
    /* What the dictionary left has a dominant key, whose counter would hold up every other. */
    if (size > 1 && has_few_values(look) && look->distinct <= MAX_BESIDE_DOMINANT)
        return (key_window){0};
    const key_window window = vqsort_find_window(&work->array, look);
    const bool pays = size > 2
                          ? work->n / least_threads >= KEYS_PER_VALUE * window.values
                          : size == 1 || work->n / KEYS_PER_VALUE >= vqsort_tuning.min_counting;
    return pays ? window : (key_window){0};
}

static void sort_bytes(worker *self, const job *work) {
    phase_begin(self, VQSORT_PHASE_COUNTING, 0, work->n);
    vqsort_sort_bytes(&work->array, 0, work->n);
    count_pass(self, work->n, work->whole, 1, READ_AND_WRITE);
    phase_end(self);
}

bool vqsort_try_counting(member *self, const job *work, const survey *look) {
    const layout *array = &work->array;
    if (array->width == 1 && vqsort_pieces(&self->worker, work, work->n) == 1) {
        sort_bytes(&self->worker, work);
        return true;
    }
    if (array->width > 1 && (array->width != array->key_size || array->width > 8 ||
                             look->places == 0 || work->n < vqsort_tuning.min_counting))
        return false;
    const size_t threads = vqsort_threads_for(&self->worker, work, (task){.n = work->n});
    const size_t least_threads = max_size(min_size(threads, 2), threads / SORTERS_PER_COUNTER);
    const size_t slots = slots_for(work, look, least_threads);
    const key_window window = window_for(work, look, least_threads);
    if ((slots == 0 && window.values == 0) || !vqsort_acquire_space(self))
        return false;
    /* The dictionary goes first: an outlier does not stop it, and too many keys stop it early. */
    return (slots > 0 &&
            count(self, work, window, slots, max_size(work->n / slots, least_threads))) ||
           (window.values > 0 &&
            count(self, work, window, 0,
                  max_size(work->n / window.values / KEYS_PER_VALUE, least_threads)));
}
