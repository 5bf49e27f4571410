#include "par/team/idle.h"

#include <string.h>

/* ---- Shards ---- */

/* The fields of a shard's word, from the lowest. Each thread may count once past the end. */
enum { ITEM_BITS = 14, INSIDE_SHIFT = 2 * ITEM_BITS, INSIDE_BITS = 11 };
enum { EPOCH_SHIFT = INSIDE_SHIFT + INSIDE_BITS, MAX_EPOCH = (1 << (64 - EPOCH_SHIFT)) - 1 };

_Static_assert(MAX_ITEMS + VQSORT_MAX_THREADS < 1 << ITEM_BITS &&
                   VQSORT_MAX_THREADS < 1 << INSIDE_BITS,
               "no field overflows");

static const uint64_t ONE_INSIDE = (uint64_t)1 << INSIDE_SHIFT;
static const uint32_t UNLIMITED = UINT32_MAX;

static size_t field(uint64_t word, unsigned shift, unsigned bits) {
    return (size_t)(word >> shift & ((1U << bits) - 1));
}

static size_t item_of(uint64_t word) {
    return field(word, 0, ITEM_BITS);
}

static size_t items_left(uint64_t word) {
    const size_t end = field(word, ITEM_BITS, ITEM_BITS);
    return end - min_size(item_of(word), end);
}

static size_t threads_inside(uint64_t word) {
    return field(word, INSIDE_SHIFT, INSIDE_BITS);
}

static unsigned home_shard(const team_thread *self, unsigned shards) {
    return (unsigned)(self->rank * shards / self->size);
}

/* Choices are numbered by their exclusive or with the first, which puts the nearest first. */
static unsigned choices_among(size_t count) {
    return 1U << bit_width(count - 1);
}

/* ---- Taking part ---- */

static bool has_permit(loop *l) {
    return (uint32_t)atomic_load(&l->permits) > 0;
}

static bool next_shared(loop_turns *t) {
    claim *c = (claim *)t;
    loop *l = c->loop;
    for (; c->choice < choices_among(l->shards_inside); c->choice++) {
        const unsigned shard = c->home ^ c->choice;
        if (shard >= l->shards_inside || items_left(atomic_load(&l->shards[shard].word)) == 0)
            continue;
        const uint64_t word = atomic_fetch_add(&l->shards[shard].word, 1);
        if (items_left(word) == 0)
            continue;
        if (items_left(word) > 1 && has_permit(l))
            vqsort_invite_in_passing(c->thread, l);
        t->item = item_of(word);
        return true;
    }
    return false;
}

static bool next_alone(loop_turns *t) {
    return ++t->item < ((claim *)t)->end;
}

void vqsort_drop_items(claim *c) {
    c->end = 0;
    for (unsigned shard = 0; c->loop && shard < c->loop->shards_inside; shard++) {
        _Atomic uint64_t *word = &c->loop->shards[shard].word;
        uint64_t seen = atomic_load(word);
        while (items_left(seen) > 0 &&
               !atomic_compare_exchange_weak(word, &seen, seen + items_left(seen)))
            continue;
    }
}

/* The caller has counted itself into the shard, whose word was this before. */
static void take_part(team_thread *self, loop *l, unsigned shard, uint64_t word) {
    const loop_plan *plan = &l->plan;
    team_thread *owner = l->owner;
    claim c = {.turns = {item_of(word), next_shared},
               .self = self->local,
               .thread = self,
               .loop = l,
               .home = home_shard(self, l->shards_inside),
               .outer = self->claim};
    if (has_permit(l))
        vqsort_invite(self, l, min_size((items_left(word) - 1) * l->shards_inside, FAN_OUT),
                      plan->items >= self->size && !plan->max_threads);
    if (plan->reserves && self != owner) {
        owner->space->participants[self->rank] = self->local;
        atomic_store(&self->reservation, atomic_load(&l->releases));
        atomic_store(&self->reserved_by, l);
    }
    self->claim = &c;
    plan->body(&c, plan->context);
    self->claim = c.outer;
    if (threads_inside(atomic_fetch_sub(&l->shards[shard].word, ONE_INSIDE)) == 1 && self != owner)
        vqsort_notify(&owner->wakeups);
}

static bool take_permit(loop *l, uint64_t epoch) {
    uint64_t permits = atomic_load(&l->permits);
    while (permits >> 32 == epoch && (uint32_t)permits > 0) {
        if ((uint32_t)permits == UNLIMITED ||
            atomic_compare_exchange_weak(&l->permits, &permits, permits - 1))
            return true;
    }
    return false;
}

/* The epoch in the exchanged word proves that the checks before it saw the same loop. */
static bool join(team_thread *self, loop *l, const loop *awaited) {
    const unsigned shards = atomic_load(&l->shard_count), home = home_shard(self, shards);
    uint64_t admitted = 0;
    for (unsigned choice = 0; choice < choices_among(shards); choice++) {
        const unsigned shard = home ^ choice;
        uint64_t word = shard < shards ? atomic_load(&l->shards[shard].word) : 0;
        while (items_left(word) > 0) {
            const uint64_t epoch = word >> EPOCH_SHIFT;
            if (epoch != admitted && !(vqsort_may_help(awaited, l) && take_permit(l, epoch)))
                return false;
            admitted = epoch;
            if (atomic_compare_exchange_weak(&l->shards[shard].word, &word,
                                             word + ONE_INSIDE + 1)) {
                vqsort_set_idle(self, false);
                take_part(self, l, shard, word);
                return true;
            }
        }
    }
    return false;
}

/* ---- Looking for work ---- */

/* The nearest threads first, and their outermost loops, which have the largest items. */
static bool join_any(team_thread *self, const loop *awaited) {
    const size_t threads = self->size;
    for (size_t choice = 1; choice < choices_among(threads); choice++) {
        const size_t rank = self->rank ^ choice;
        team_thread *other = rank < threads ? self->team->threads[rank] : NULL;
        for (unsigned left = other ? atomic_load(&other->offered) : 0; left; left &= left - 1) {
            if (join(self, &other->space->loops[__builtin_ctz(left)], awaited))
                return true;
        }
    }
    return false;
}

/* Does some work, or returns once the thread's eventcount has passed `seen`. */
static void help_or_wait(team_thread *self, const loop *awaited, uint32_t seen) {
    loop *reserver = vqsort_reserved_by(self), *invitation = atomic_load(&self->invitation);
    if (invitation) {
        atomic_store(&self->invitation, NULL);
        if ((!reserver || invitation == reserver) && join(self, invitation, awaited))
            return;
    }
    if (atomic_load(&self->awaited) != awaited)
        atomic_store(&self->awaited, awaited);
    /* Idle before it looks, so that a loop that opens meanwhile is either seen or sees it. */
    vqsort_set_idle(self, true);
    reserver = vqsort_reserved_by(self);
    if (reserver ? !join(self, reserver, awaited) : !join_any(self, awaited)) {
        vqsort_await_event(&self->wakeups, seen, self->size);
        vqsort_set_idle(self, false);
    }
}

/* Passes the dismissal down a tree, and waits until it has arrived. The runtime would wait for that
 * too, but spinning, on a core that a thread which has lost its own could use. */
static void depart(team_thread *self) {
    team_thread *const *threads = self->team->threads;
    const size_t own = self->rank;
    const size_t first = own * FAN_OUT + 1, end = min_size(first + FAN_OUT, self->size);
    for (size_t rank = first; rank < end; rank++)
        vqsort_notify(&threads[rank]->wakeups);
    for (size_t rank = first; rank < end;) {
        const uint32_t seen = event_count(&self->wakeups);
        if (atomic_load(&threads[rank]->departed))
            rank++;
        else
            vqsort_await_event(&self->wakeups, seen, self->size);
    }
    atomic_store(&self->departed, true);
    if (own > 0)
        vqsort_notify(&threads[(own - 1) / FAN_OUT]->wakeups);
}

void vqsort_serve(team_thread *self) {
    for (;;) {
        const uint32_t seen = event_count(&self->wakeups);
        if (atomic_load(&self->team->dismissed))
            break;
        help_or_wait(self, NULL, seen);
    }
    depart(self);
}

void vqsort_dismiss(team_thread *self) {
    atomic_store(&self->team->dismissed, true);
    vqsort_notify(&self->team->threads[0]->wakeups);
    depart(self);
}

/* ---- Offering a loop ---- */

static loop *next_slot(team_thread *self) {
    loop *l = &self->space->loops[self->open_loops++];
    if (self->open_loops > self->known_loops) {
        self->known_loops++;
        for (size_t shard = 0; shard < min_size(self->size, MAX_SHARDS); shard++)
            atomic_init(&l->shards[shard].word, 0);
        atomic_init(&l->releases, 0);
        l->owner = self;
    }
    return l;
}

/* Returns the owner's shard as it was before the owner took its first item, which nobody else can.
 */
static uint64_t open_loop(team_thread *self, loop *l, const loop_plan *plan) {
    const size_t threads = self->size;
    const unsigned shards = (unsigned)min_size(min_size(threads, MAX_SHARDS), plan->items / 2);
    const uint64_t epoch = self->epoch = self->epoch % MAX_EPOCH + 1;
    l->plan = *plan;
    l->plan.max_threads = plan->max_threads < threads ? plan->max_threads : 0;
    l->shards_inside = shards;
    atomic_store(&l->parent, self->claim ? self->claim->loop : NULL);
    atomic_store(&l->permits,
                 epoch << 32 | (l->plan.max_threads ? plan->max_threads - 1 : UNLIMITED));
    uint64_t own = 0;
    for (unsigned shard = 0; shard < shards; shard++) {
        const interval items = share_of((interval){0, plan->items}, shard, shards);
        const uint64_t word = epoch << EPOCH_SHIFT | (uint64_t)items.end << ITEM_BITS | items.begin;
        const bool home = shard == home_shard(self, shards);
        own = home ? word : own;
        atomic_store_explicit(&l->shards[shard].word, home ? word + ONE_INSIDE + 1 : word,
                              memory_order_release);
    }
    atomic_store(&l->shard_count, shards);
    atomic_fetch_or(&self->offered, 1U << (l - self->space->loops));
    return own;
}

/* No item is left, so nobody joins any more. */
static void close_loop(team_thread *self, loop *l) {
    atomic_fetch_and(&self->offered, ~(1U << (l - self->space->loops)));
    for (unsigned shard = 0; shard < l->shards_inside;) {
        const uint32_t seen = event_count(&self->wakeups);
        if (threads_inside(atomic_load(&l->shards[shard].word)) == 0)
            shard++;
        else if (l->plan.nests)
            help_or_wait(self, l, seen);
        else
            vqsort_await_event(&self->wakeups, seen, self->size);
    }
    self->open_loops--;
}

/* Participants have entered themselves by rank. */
static void list_participants(team_thread *self) {
    member **participants = self->space->participants;
    size_t count = 0;
    for (size_t rank = 0; rank < self->size; rank++) {
        if (participants[rank])
            participants[count++] = participants[rank];
    }
    memmove(participants + 1, participants, count * sizeof(member *));
    participants[0] = self->local;
    self->participant_count = count + 1;
}

bool vqsort_run_loop(team_thread *self, const loop_plan *plan) {
    if (!self->team || plan->items == 1 || plan->max_threads == 1 ||
        self->open_loops == MAX_OPEN_LOOPS) {
        claim c = {.turns = {0, next_alone}, .self = self->local, .end = plan->items};
        plan->body(&c, plan->context);
        if (plan->reserves)
            self->participant_count = 1;
        return false;
    }
    if (plan->reserves)
        memset(self->space->participants, 0, self->size * sizeof(member *));
    loop *l = next_slot(self);
    const uint64_t word = open_loop(self, l, plan);
    take_part(self, l, home_shard(self, l->shards_inside), word);
    close_loop(self, l);
    if (plan->reserves)
        list_participants(self);
    return true;
}

member *const *vqsort_participants(const team_thread *self, size_t *count) {
    *count = self->participant_count;
    return *count > 1 ? self->space->participants : &self->local;
}

void vqsort_release_participants(team_thread *self) {
    if (self->participant_count > 1)
        atomic_fetch_add(&self->space->loops[self->open_loops].releases, 1);
    self->participant_count = 0;
}

size_t vqsort_backlog(const team_thread *self) {
    size_t backlog = 0;
    for (const claim *c = self->claim; c; c = c->outer) {
        if (c->choice == 0)
            backlog += items_left(atomic_load(&c->loop->shards[c->home].word)) *
                       c->loop->shards_inside * c->loop->plan.nests;
    }
    return backlog;
}
