/* Each thread lists the rows that could beat its k-th best so far, and when its list is full
 * selects the best k again. Stripes come in a scattered order, so that ever better keys do not fill
 * it. */
#include "par/indices/best.h"

#include "seq/random.h"

enum {
    /* A stripe of the worst kind lists all its rows, and about log(stripes) do. */
    MIN_STRIPES = 128,
    /* Long enough for the hardware to prefetch. */
    MAX_STRIPE_KEYS = 16384,
    /* Of a stripe, so that it leaves no keys to scalar code. */
    KEY_MULTIPLE = 64,
};

typedef struct {
    const entry_list *list;
    layout keys; /* of the first column */
    size_t k, stripes, length, start, jump, pieces;
    _Atomic size_t participants;
} search;

typedef struct {
    entry_list list;
    size_t count;
    bool has_bound;
    uint64_t bound_index;
    _Alignas(MAX_KEY_BYTES) char bound[MAX_KEY_BYTES]; /* the first key of the k-th best row */
} candidates;

static void keep_best(member *self, const search *s, candidates *own) {
    if (own->count <= s->k)
        return;
    vqsort_order_entries(self, &own->list, own->count, s->k - 1, in_place(&own->list));
    own->count = s->k;
    own->has_bound = true;
    own->bound_index = own->list.entries[s->k - 1];
    vqsort_kernels(loaded_bytes(&s->keys))->load(&s->keys, (size_t)own->bound_index, 1, own->bound);
}

static void scan_stripe(member *self, const search *s, candidates *own, interval stripe) {
    worker *account = &self->worker;
    const key_kernels *kernels = vqsort_kernels(loaded_bytes(&s->keys));
    while (stripe.begin < stripe.end) {
        const size_t begin = stripe.begin;
        /* With one column, a tie loses unless it comes earlier. */
        const bool ties = s->list->rows->count > 1 || begin < own->bound_index;
        phase_begin(account, VQSORT_PHASE_CLASSIFICATION, begin, stripe.end - begin);
        own->count +=
            kernels->list_below(&s->keys, &stripe, own->has_bound ? own->bound : NULL, ties,
                                own->list.entries + own->count, best_capacity(s->k) - own->count);
        count_pass(account, stripe.begin - begin, s->list->whole,
                   column_bytes(&s->keys, LINE_BYTES), READ_ONLY);
        phase_end(account);
        if (stripe.begin < stripe.end)
            keep_best(self, s, own);
    }
}

/* Their number is a power of two. The last may be short, or empty. */
static interval stripe_at(const search *s, size_t turn) {
    const size_t stripe = (s->start + turn * s->jump) & (s->stripes - 1), n = s->list->n;
    return (interval){min_size(stripe * s->length, n), min_size((stripe + 1) * s->length, n)};
}

/* The place after a thread's best k receives their number, which may be less. */
static void scan_pieces(claim *c, void *context) {
    search *s = context;
    candidates own = {.list = *s->list};
    own.list.entries += atomic_fetch_add(&s->participants, 1) * best_capacity(s->k);
    do {
        const interval turns = share_of((interval){0, s->stripes}, c->turns.item, s->pieces);
        for (size_t turn = turns.begin; turn < turns.end; turn++) {
            const interval next = stripe_at(s, turn + 1);
            if (s->keys.stride == s->keys.key_size)
                prefetch_bytes(layout_at(&s->keys, next.begin),
                               min_size((next.end - next.begin) * s->keys.stride, SCAN_BYTES_AHEAD),
                               TO_READ);
            scan_stripe(c->self, s, &own, stripe_at(s, turn));
        }
    } while (next_item(c));
    keep_best(c->self, s, &own);
    own.list.entries[s->k] = own.count;
}

void vqsort_team_best(member *self, const entry_list *list, size_t k, size_t max_threads,
                      index_array out) {
    const size_t n = list->n;
    const size_t wanted =
        max_size(n / MAX_STRIPE_KEYS, clamp_size(n / SCANNED_KEYS, 1, MIN_STRIPES));
    search s = {.list = list,
                .keys = column_of(list->rows, 0),
                .k = k,
                .stripes = (size_t)1 << (bit_width(wanted) - 1)};
    s.length = divide_up(n, s.stripes * KEY_MULTIPLE) * KEY_MULTIPLE;
    s.start = random_below(&self->worker.random, s.stripes);
    /* Odd, so that each stripe comes once, and near the golden section, so that they spread evenly.
     */
    s.jump = share_start(s.stripes, 618, 1000) | 1;
    s.pieces = max_threads > 1 ? min_size(s.stripes, MAX_PIECES) : 1;
    vqsort_share(self, &(loop_plan){.items = s.pieces,
                                    .body = scan_pieces,
                                    .context = &s,
                                    .max_threads = max_threads,
                                    .nests = 1});

    candidates all = {.list = *list};
    for (size_t thread = 0; thread < atomic_load(&s.participants); thread++) {
        const uint64_t *best = list->entries + thread * best_capacity(k);
        const size_t count = (size_t)best[k];
        memmove(list->entries + all.count, best, count * sizeof *best);
        all.count += count;
    }
    keep_best(self, &s, &all);
    vqsort_order_entries(self, list, k, k, out);
}
