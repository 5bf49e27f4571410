/* Each thread lists the rows that could beat its k-th best so far, and when its list is full
 * selects the best k again. Stripes come in a scattered order, so that ever better keys do not fill
 * it. For a large k, a sample gives the first bound, as in Floyd and Rivest's SELECT. */
#include "par/indices/best.h"

#include "seq/random.h"

enum {
    /* A stripe of the worst kind lists all its rows, and about log(stripes) do. */
    MIN_STRIPES = 128,
    /* Long enough for the hardware to prefetch. */
    MAX_STRIPE_KEYS = 16384,
    /* Of a stripe, so that it leaves no keys to scalar code. */
    KEY_MULTIPLE = 64,
    /* That a row is compared in. One that ties in all is listed. */
    MAX_COLUMNS = 4,
    /* Looking at a row that ties takes as long as scanning so many keys of the next column. */
    KEYS_PER_TIE = 32,
};

/* A row that the best k are no worse than. */
typedef struct {
    bool is_set;
    uint64_t index;
    /* The leading columns in which so many rows tie with it that the next is scanned too. */
    size_t depth;
    loaded_key keys[MAX_COLUMNS];
} bound;

typedef struct {
    const entry_list *list;
    layout columns[MAX_COLUMNS];
    size_t column_count, k, stripes, length, start, jump, pieces;
    bound first_bound;
    _Atomic size_t participants;
} search;

typedef struct {
    entry_list list;
    size_t count;
    bound limit;
} candidates;

/* Returns the first column in which the rows differ, or the number of columns. */
static size_t compare_rows(const search *s, uint64_t a, uint64_t b, bool *a_is_less) {
    for (size_t c = 0; c < s->column_count; c++) {
        const layout *column = &s->columns[c];
        const key_kernels *kernels = vqsort_kernels(loaded_bytes(column));
        const char *x = key_address(column, (size_t)a), *y = key_address(column, (size_t)b);
        if ((*a_is_less = kernels->less(column, x, y)) || kernels->less(column, y, x))
            return c;
    }
    *a_is_less = s->column_count < s->list->rows->count || a < b;
    return s->column_count;
}

/* Selects among the entries, and makes a bound of the one of this rank. */
static bound select_bound(member *self, const search *s, const entry_list *list, size_t count,
                          size_t rank) {
    enum { TIES_SEEN = 2, COMPARED = TIES_SEEN * KEYS_PER_TIE };
    vqsort_order_entries(self, list, count, rank, in_place(list));
    bound b = {.is_set = true, .index = list->entries[rank]};
    size_t tied[MAX_COLUMNS] = {0};
    for (size_t i = 0; s->column_count > 1 && i < (tied[0] ? COMPARED : COMPARED / 2); i++) {
        bool less;
        const size_t row = random_below(&self->worker.random, list->n);
        for (size_t c = compare_rows(s, row, b.index, &less); c-- > 0;)
            tied[c]++;
    }
    while (b.depth + 1 < s->column_count && tied[b.depth] > TIES_SEEN)
        b.depth++;
    for (size_t c = 0; c <= b.depth; c++)
        vqsort_kernels(loaded_bytes(&s->columns[c]))
            ->load(&s->columns[c], (size_t)b.index, 1, &b.keys[c]);
    return b;
}

static void keep_best(member *self, const search *s, candidates *own) {
    if (own->count <= s->k)
        return;
    own->limit = select_bound(self, s, &own->list, own->count, s->k - 1);
    own->count = s->k;
}

/* A row beats the bound in the first column in which they differ. So each scanned column lists the
 * rows that are below it there, and keeps those that tie in the columns before. The last also keeps
 * those that win in a later one. Several columns go by pieces. */
static size_t list_rows(const search *s, const bound *b, interval *rows, uint64_t *to,
                        size_t room) {
    const interval piece = {rows->begin,
                            b->depth ? min_size(rows->end, rows->begin + SCANNED_KEYS) : rows->end};
    size_t count = 0;
    for (size_t c = 0; c <= b->depth; c++) {
        const layout *column = &s->columns[c];
        /* In the last column of all, a tie loses unless it comes earlier. */
        const bool ties = c == b->depth && (c + 1 < s->list->rows->count || piece.begin < b->index);
        interval left = piece;
        const size_t found = vqsort_kernels(loaded_bytes(column))
                                 ->list_below(column, &left, b->is_set ? &b->keys[c] : NULL, ties,
                                              to + count, room - count);
        rows->begin = left.begin;
        const bool compares = b->is_set && s->column_count > 1;
        for (const uint64_t *row = to + count, *end = row + found; compares && row < end; row++) {
            bool less;
            to[count] = *row;
            count += min_size(compare_rows(s, *row, b->index, &less), b->depth) == c && less;
        }
        count += compares ? 0 : found;
    }
    return count;
}

static void scan_stripe(member *self, const search *s, candidates *own, interval stripe) {
    worker *account = &self->worker;
    while (stripe.begin < stripe.end) {
        const size_t begin = stripe.begin, depth = own->limit.depth;
        const size_t most = best_capacity(s->k) - (depth ? 2 : 1) * (size_t)SCANNED_KEYS;
        phase_begin(account, on_route(VQSORT_ROUTE_SCAN), begin, stripe.end - begin);
        while (stripe.begin < stripe.end && own->count <= most)
            own->count += list_rows(s, &own->limit, &stripe, own->list.entries + own->count,
                                    best_capacity(s->k) - own->count);
        for (size_t c = 0; c <= depth; c++)
            count_pass(account, stripe.begin - begin, s->list->whole,
                       column_bytes(&s->columns[c], LINE_BYTES), READ_ONLY);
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
    candidates own = {.list = *s->list, .limit = s->first_bound};
    own.list.entries += atomic_fetch_add(&s->participants, 1) * best_capacity(s->k);
    do {
        const interval turns = share_of((interval){0, s->stripes}, c->turns.item, s->pieces);
        for (size_t turn = turns.begin; turn < turns.end; turn++) {
            const interval next = stripe_at(s, turn + 1);
            if (s->columns[0].stride == s->columns[0].key_size)
                prefetch_bytes(
                    layout_at(&s->columns[0], next.begin),
                    min_size((next.end - next.begin) * s->columns[0].stride, SCAN_BYTES_AHEAD),
                    TO_READ);
            scan_stripe(c->self, s, &own, stripe_at(s, turn));
        }
    } while (next_item(c));
    keep_best(c->self, s, &own);
    own.list.entries[s->k] = own.count;
}

/* A row that most likely has k before it, and few more. None if k is too small a share to tell. */
static bound sample_bound(member *self, const search *s) {
    enum { MIN_EXPECTED = 16, ROWS_PER_SAMPLED = 64, MAX_SAMPLED = 8192 };
    const entry_list *list = s->list;
    const size_t size =
        min_size(min_size(list->n / ROWS_PER_SAMPLED, MAX_SAMPLED), best_capacity(s->k));
    const size_t expected = (size_t)((uint64_t)s->k * size / list->n);
    if (expected < MIN_EXPECTED)
        return (bound){0};
    for (size_t i = 0; i < size; i++) {
        const interval stratum = share_of((interval){0, list->n}, i, size);
        list->entries[i] = stratum.begin + random_below(&self->worker.random, size_of(stratum));
    }
    /* At least three standard deviations. */
    return select_bound(self, s, list, size, expected + ((size_t)5 << bit_width(expected) / 2));
}

/* Returns the number of candidates, which start the list. */
static size_t scan(member *self, search *s, size_t max_threads) {
    atomic_store(&s->participants, 0);
    vqsort_share(self, &(loop_plan){.items = s->pieces,
                                    .body = scan_pieces,
                                    .context = s,
                                    .max_threads = max_threads,
                                    .nests = 1});
    size_t all = 0;
    for (size_t thread = 0; thread < atomic_load(&s->participants); thread++) {
        const uint64_t *best = s->list->entries + thread * best_capacity(s->k);
        const size_t count = (size_t)best[s->k];
        memmove(s->list->entries + all, best, count * sizeof *best);
        all += count;
    }
    return all;
}

void vqsort_team_best(member *self, const entry_list *list, size_t k, size_t max_threads,
                      index_array out) {
    const size_t n = list->n;
    const size_t wanted =
        max_size(n / MAX_STRIPE_KEYS, clamp_size(n / SCANNED_KEYS, 1, MIN_STRIPES));
    search s = {.list = list, .k = k, .stripes = (size_t)1 << (bit_width(wanted) - 1)};
    s.length = divide_up(n, s.stripes * KEY_MULTIPLE) * KEY_MULTIPLE;
    s.start = random_below(&self->worker.random, s.stripes);
    /* Odd, so that each stripe comes once, and near the golden section, so that they spread evenly.
     */
    s.jump = share_start(s.stripes, 618, 1000) | 1;
    s.pieces = max_threads > 1 ? min_size(s.stripes, MAX_PIECES) : 1;
    s.column_count = min_size(list->rows->count, MAX_COLUMNS);
    for (size_t c = 0; c < s.column_count; c++)
        s.columns[c] = column_of(list->rows, c);
    s.first_bound = sample_bound(self, &s);
    candidates all = {.list = *list, .count = scan(self, &s, max_threads)};
    if (all.count < k) {
        s.first_bound = (bound){0};
        all.count = scan(self, &s, max_threads);
    }
    self->worker.tally.route_elements[VQSORT_ROUTE_SCAN] += n;
    keep_best(self, &s, &all);
    vqsort_order_entries(self, list, k, k, out);
}
