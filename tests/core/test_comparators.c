/* Comparators that break the rules: the sort must end, stay in bounds and lose no element. */
#include <stdatomic.h>

#include "trial.h"

typedef enum {
    LESS_OR_EQUAL,
    NEVER_EQUAL,
    ALWAYS_GREATER,
    ALWAYS_LESS,
    RANDOM,
    SELDOM_WRONG,
    CYCLIC,
    FAULT_COUNT
} fault;

typedef struct {
    fault kind;
    size_t size;
    atomic_uint calls;
    atomic_bool saw_garbage;
} broken;

/* An element's last byte repeats its first, inverted. */
static bool is_element(const unsigned char *element, size_t size) {
    return (element[0] ^ element[size - 1]) == 0xFF;
}

static int compare_badly(const void *a, const void *b, void *context) {
    broken *c = context;
    if (!is_element(a, c->size) || !is_element(b, c->size))
        atomic_store(&c->saw_garbage, true);
    const int x = *(const unsigned char *)a, y = *(const unsigned char *)b;
    uint64_t state = atomic_fetch_add_explicit(&c->calls, 1, memory_order_relaxed);
    switch (c->kind) {
    case LESS_OR_EQUAL:
        return x <= y;
    case NEVER_EQUAL:
        return x < y ? -1 : 1;
    case ALWAYS_GREATER:
        return 1;
    case ALWAYS_LESS:
        return -1;
    case RANDOM:
        return (int)random_index(&state, 3) - 1;
    case SELDOM_WRONG:
        return random_index(&state, 50) ? x - y : y - x;
    default:
        return (signed char)(x - y);
    }
}

START_TEST(broken_comparators_lose_nothing) {
    static const size_t sizes[] = {2, 4, 8, 13, 16, 40, 600, 1100};
    for (size_t round = 0; round < 8 + scaled(72); round++) {
        const size_t size = sizes[round % COUNT_OF(sizes)];
        const bool shrunk = round % 9;
        trial t = random_trial(round * FAULT_COUNT + (size_t)_i,
                               size > 100 ? 1000
                               : shrunk   ? 3000
                                          : 20000,
                               shrunk);
        unsigned char *elements = place(&t, NULL, t.n * size, 1);
        fill_random(elements, t.n * size, &t.random);
        const unsigned char values = (unsigned char)random_size(&t, 255);
        for (unsigned char *e = elements; e < elements + t.n * size; e += size) {
            e[0] &= values;
            e[size - 1] = (unsigned char)~e[0];
        }
        const uint64_t before = multiset_hash(elements, size, NULL, 0, t.n);
        broken c = {.kind = (fault)_i, .size = size};
        require(&t, vqsort_compare(elements, t.n, size, compare_badly, &c, &t.options) == VQSORT_OK,
                "status");
        require(&t, !atomic_load(&c.saw_garbage),
                "the comparator got something else than an element");
        require(&t, multiset_hash(elements, size, NULL, 0, t.n) == before, "an element was lost");
        /* Every level of samplesort, Quicksort to its limit and heapsort together need fewer. With
         * a tiny base case the samples outgrow the array. */
        require(&t, shrunk || atomic_load(&c.calls) <= 300 * t.n, "too many comparisons");
        release(&t, elements, t.n * size);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, broken_comparators_lose_nothing, 0, FAULT_COUNT);
}
