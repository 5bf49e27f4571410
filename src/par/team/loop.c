#include "par/team/idle.h"

/* ---- Lanes ---- */

/* The fields of a lane's word, from the lowest. Each thread may count once past the end. */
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

static unsigned home_lane(const member *self, unsigned lanes) {
    return (unsigned)(self->worker.rank * lanes / self->worker.threads);
}

/* Choices are numbered by their exclusive or with the first, which puts the nearest first. */
static unsigned choices_among(size_t count) {
    return 1U << bit_width(count - 1);
}

/* ---- Taking part ---- */

static bool has_free_seat(loop *l) {
    return (uint32_t)atomic_load(&l->seats) > 0;
}

static bool next_shared(loop_turns *t) {
    claim *c = (claim *)t;
    loop *l = c->loop;
    for (; c->choice < choices_among(l->lanes_inside); c->choice++) {
        const unsigned lane = c->home ^ c->choice;
        if (lane >= l->lanes_inside || items_left(atomic_load(&l->lanes[lane].word)) == 0)
            continue;
        const uint64_t word = atomic_fetch_add(&l->lanes[lane].word, 1);
        if (items_left(word) == 0)
            continue;
        if (items_left(word) > 1 && has_free_seat(l))
            vqsort_invite_in_passing(c->self, l);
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
    for (unsigned lane = 0; c->loop && lane < c->loop->lanes_inside; lane++) {
        _Atomic uint64_t *word = &c->loop->lanes[lane].word;
        uint64_t seen = atomic_load(word);
        while (items_left(seen) > 0 &&
               !atomic_compare_exchange_weak(word, &seen, seen + items_left(seen)))
            continue;
    }
}

/* The caller has counted itself into the lane, whose word was this before. */
static void take_part(member *self, loop *l, unsigned lane, uint64_t word) {
    const loop_plan *plan = &l->plan;
    member *owner = l->owner;
    claim c = {{item_of(word), next_shared},     self, l,          0,
               home_lane(self, l->lanes_inside), 0,    self->claim};
    if (has_free_seat(l))
        vqsort_invite(self, l, min_size((items_left(word) - 1) * l->lanes_inside, FAN_OUT),
                      plan->items >= self->worker.threads && !plan->seats);
    if (plan->lends && self != owner) {
        owner->space->lenders[self->worker.rank] = self;
        atomic_store(&self->loan, atomic_load(&l->loans));
        atomic_store(&self->lent_to, l);
    }
    self->claim = &c;
    plan->body(&c, plan->context);
    self->claim = c.outer;
    if (threads_inside(atomic_fetch_sub(&l->lanes[lane].word, ONE_INSIDE)) == 1 && self != owner)
        vqsort_ring(&owner->bell);
}

static bool take_seat(loop *l, uint64_t epoch) {
    uint64_t seats = atomic_load(&l->seats);
    while (seats >> 32 == epoch && (uint32_t)seats > 0) {
        if ((uint32_t)seats == UNLIMITED ||
            atomic_compare_exchange_weak(&l->seats, &seats, seats - 1))
            return true;
    }
    return false;
}

/* The epoch in the exchanged word proves that the checks before it saw the same loop. */
static bool join(member *self, loop *l, const loop *awaited) {
    const unsigned lanes = atomic_load(&l->lane_count), home = home_lane(self, lanes);
    uint64_t admitted = 0;
    for (unsigned choice = 0; choice < choices_among(lanes); choice++) {
        const unsigned lane = home ^ choice;
        uint64_t word = lane < lanes ? atomic_load(&l->lanes[lane].word) : 0;
        while (items_left(word) > 0) {
            const uint64_t epoch = word >> EPOCH_SHIFT;
            if (epoch != admitted && !(vqsort_may_help(awaited, l) && take_seat(l, epoch)))
                return false;
            admitted = epoch;
            if (atomic_compare_exchange_weak(&l->lanes[lane].word, &word, word + ONE_INSIDE + 1)) {
                vqsort_set_idle(self, false);
                take_part(self, l, lane, word);
                return true;
            }
        }
    }
    return false;
}

/* ---- Looking for work ---- */

/* The nearest members first, and their outermost loops, which have the largest items. */
static bool join_any(member *self, const loop *awaited) {
    const size_t threads = self->worker.threads;
    for (size_t choice = 1; choice < choices_among(threads); choice++) {
        const size_t rank = self->worker.rank ^ choice;
        member *other = self->team->members + min_size(rank, threads);
        for (unsigned left = rank < threads ? atomic_load(&other->offered) : 0; left;
             left &= left - 1) {
            if (join(self, &other->space->loops[__builtin_ctz(left)], awaited))
                return true;
        }
    }
    return false;
}

/* Does some work, or returns once the member's bell has rung since it was `heard`. */
static void help_or_wait(member *self, const loop *awaited, uint32_t heard) {
    loop *creditor = vqsort_creditor(self), *invitation = atomic_load(&self->invitation);
    if (invitation) {
        atomic_store(&self->invitation, NULL);
        if ((!creditor || invitation == creditor) && join(self, invitation, awaited))
            return;
    }
    if (atomic_load(&self->awaited) != awaited)
        atomic_store(&self->awaited, awaited);
    /* Idle before it looks, so that a loop that opens meanwhile is either seen or sees it. */
    vqsort_set_idle(self, true);
    creditor = vqsort_creditor(self);
    if (creditor ? !join(self, creditor, awaited) : !join_any(self, awaited)) {
        vqsort_await_ring(&self->bell, heard, self->worker.threads);
        vqsort_set_idle(self, false);
    }
}

/* Passes the dismissal down a tree, and waits until it has arrived. The runtime would wait for that
 * too, but spinning, on a core that a thread which has lost its own could use. */
static void depart(member *self) {
    member *members = self->team->members;
    const size_t own = self->worker.rank;
    const size_t first = own * FAN_OUT + 1, end = min_size(first + FAN_OUT, self->worker.threads);
    for (size_t rank = first; rank < end; rank++)
        vqsort_ring(&members[rank].bell);
    for (size_t rank = first; rank < end;) {
        const uint32_t heard = listen_to(&self->bell);
        if (atomic_load(&members[rank].departed))
            rank++;
        else
            vqsort_await_ring(&self->bell, heard, self->worker.threads);
    }
    atomic_store(&self->departed, true);
    if (own > 0)
        vqsort_ring(&members[(own - 1) / FAN_OUT].bell);
}

void vqsort_serve(member *self) {
    for (;;) {
        const uint32_t heard = listen_to(&self->bell);
        if (atomic_load(&self->team->dismissed))
            break;
        help_or_wait(self, NULL, heard);
    }
    depart(self);
}

void vqsort_dismiss(member *self) {
    atomic_store(&self->team->dismissed, true);
    vqsort_ring(&self->team->members[0].bell);
    depart(self);
}

/* ---- Offering a loop ---- */

static loop *next_slot(member *self) {
    loop *l = &self->space->loops[self->open_loops++];
    if (self->open_loops > self->known_loops) {
        self->known_loops++;
        for (size_t lane = 0; lane < min_size(self->worker.threads, MAX_LANES); lane++)
            atomic_init(&l->lanes[lane].word, 0);
        atomic_init(&l->loans, 0);
        l->owner = self;
    }
    return l;
}

/* Returns the owner's lane as it was before the owner took its first item, which nobody else can.
 */
static uint64_t open_loop(member *self, loop *l, const loop_plan *plan) {
    const size_t threads = self->worker.threads;
    const unsigned lanes = (unsigned)min_size(min_size(threads, MAX_LANES), plan->items / 2);
    const uint64_t epoch = self->epoch = self->epoch % MAX_EPOCH + 1;
    l->plan = *plan;
    l->plan.seats = plan->seats < threads ? plan->seats : 0;
    l->lanes_inside = lanes;
    atomic_store(&l->parent, self->claim ? self->claim->loop : NULL);
    atomic_store(&l->seats, epoch << 32 | (l->plan.seats ? plan->seats - 1 : UNLIMITED));
    uint64_t own = 0;
    for (unsigned lane = 0; lane < lanes; lane++) {
        const interval items = share_of((interval){0, plan->items}, lane, lanes);
        const uint64_t word = epoch << EPOCH_SHIFT | (uint64_t)items.end << ITEM_BITS | items.begin;
        const bool home = lane == home_lane(self, lanes);
        own = home ? word : own;
        atomic_store_explicit(&l->lanes[lane].word, home ? word + ONE_INSIDE + 1 : word,
                              memory_order_release);
    }
    atomic_store(&l->lane_count, lanes);
    atomic_fetch_or(&self->offered, 1U << (l - self->space->loops));
    return own;
}

/* No item is left, so nobody joins any more. */
static void close_loop(member *self, loop *l) {
    atomic_fetch_and(&self->offered, ~(1U << (l - self->space->loops)));
    for (unsigned lane = 0; lane < l->lanes_inside;) {
        const uint32_t heard = listen_to(&self->bell);
        if (threads_inside(atomic_load(&l->lanes[lane].word)) == 0)
            lane++;
        else if (l->plan.nests)
            help_or_wait(self, l, heard);
        else
            vqsort_await_ring(&self->bell, heard, self->worker.threads);
    }
    self->open_loops--;
}

/* Lenders have entered themselves by rank. */
static void list_lenders(member *self) {
    member **lenders = self->space->lenders;
    size_t count = 0;
    for (size_t rank = 0; rank < self->worker.threads; rank++) {
        if (lenders[rank])
            lenders[count++] = lenders[rank];
    }
    memmove(lenders + 1, lenders, count * sizeof(member *));
    lenders[0] = self;
    self->lender_count = count + 1;
}

void vqsort_share(member *self, const loop_plan *plan) {
    if (!self->team || plan->items == 1 || plan->seats == 1 || self->open_loops == MAX_OPEN_LOOPS) {
        claim c = {.turns = {0, next_alone}, .self = self, .end = plan->items};
        plan->body(&c, plan->context);
        if (plan->lends) {
            self->space->lenders[0] = self;
            self->lender_count = 1;
        }
        return;
    }
    const uint64_t work_before = self->worker.tally.work;
    if (plan->lends)
        memset(self->space->lenders, 0, self->worker.threads * sizeof(member *));
    loop *l = next_slot(self);
    const uint64_t word = open_loop(self, l, plan);
    take_part(self, l, home_lane(self, l->lanes_inside), word);
    close_loop(self, l);
    if (plan->lends)
        list_lenders(self);
    if (!self->claim)
        self->worker.tally.shared_work += self->worker.tally.work - work_before;
}

member *const *vqsort_lenders(const member *self, size_t *count) {
    *count = self->lender_count;
    return self->space->lenders;
}

void vqsort_release_lenders(member *self) {
    if (self->lender_count > 1)
        atomic_fetch_add(&self->space->loops[self->open_loops].loans, 1);
    self->lender_count = 0;
}

size_t vqsort_backlog(const member *self) {
    size_t backlog = 0;
    for (const claim *c = self->claim; c; c = c->outer) {
        if (c->choice == 0)
            backlog += items_left(atomic_load(&c->loop->lanes[c->home].word)) *
                       c->loop->lanes_inside * c->loop->plan.nests;
    }
    return backlog;
}
