/* Seeded random cases of the calls on bare keys. Each test runs with the shipped tuning (index 0)
 * and with thresholds so low that few keys reach every phase (index 1). */
#include <stdlib.h>

#include "calls.h"

typedef void trial_check(trial *t, const void *input);

/* With the shipped tuning, a few trials are large enough for a team. */
static void run_trials(trial_check *check, size_t count, bool shrunk) {
    for (size_t seed = 0; seed < scaled(count); seed++) {
        const size_t most = shrunk ? 5000 : seed % 24 == 23 ? 300000 : 12000;
        trial t = random_trial(seed * 1000003 + count, most, shrunk);
        void *input = trial_keys(&t);
        check(&t, input);
        free(input);
    }
}

START_TEST(sort) {
    run_trials(check_sort, _i ? 3000 : 1500, _i);
}
END_TEST

static void check_bits_agree(trial *t, const void *input) {
    void *first = checked_sort(t, input);
    for (int backend = 0; backend < backend_count(); backend++) {
        t->backend = use_backend(backend);
        t->options.threads = 1 + (int)random_index(&t->random, 4);
        t->options.seed = next_random(&t->random);
        check_sort_gives(t, input, first);
    }
    free(first);
}

START_TEST(bits_agree_across_back_ends_and_teams) {
    run_trials(check_bits_agree, 300, _i);
}
END_TEST

/* Ranks near the ends are the likeliest to go wrong. */
static size_t random_rank(trial *t, size_t last) {
    const size_t distance = random_size(t, last);
    return random_index(&t->random, 2) ? distance : last - distance;
}

static void check_random_select(trial *t, const void *input) {
    if (t->n > 0)
        check_select(t, input, random_rank(t, t->n - 1));
}

START_TEST(selection) {
    run_trials(check_random_select, 1000, _i);
}
END_TEST

static void check_random_partial_sort(trial *t, const void *input) {
    check_partial_sort(t, input, random_rank(t, t->n));
}

START_TEST(partial_sort) {
    run_trials(check_random_partial_sort, 700, _i);
}
END_TEST

static void check_argsort(trial *t, const void *input) {
    free(checked_argsort(t, input));
}

START_TEST(argsort) {
    run_trials(check_argsort, 800, _i);
}
END_TEST

static void check_random_argselect(trial *t, const void *input) {
    if (t->n > 0)
        check_argselect(t, input, random_rank(t, t->n - 1));
}

START_TEST(argselect) {
    run_trials(check_random_argselect, 600, _i);
}
END_TEST

/* Short and empty rows, perhaps with huge ones among them, that need not cover the array. */
static void check_random_segments(trial *t, const void *input) {
    const size_t most = t->n + 2, typical = 1 + random_size(t, t->n);
    const size_t one_huge_in = 1 + random_size(t, most);
    size_t *offsets = allocate((most + 1) * sizeof *offsets), count = 0;
    offsets[0] = random_index(&t->random, 2) ? 0 : random_size(t, t->n);
    while (count < most) {
        const size_t limit = random_index(&t->random, one_huge_in) ? typical : t->n;
        const size_t end = offsets[count] + random_index(&t->random, limit + 1);
        if (end > t->n && random_index(&t->random, 4) == 0)
            break;
        offsets[++count] = end < t->n ? end : t->n;
    }
    check_segments(t, input, offsets, count);
    free(offsets);
}

START_TEST(segments) {
    run_trials(check_random_segments, 900, _i);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, sort, 0, 2);
    tcase_add_loop_test(tests, bits_agree_across_back_ends_and_teams, 0, 2);
    tcase_add_loop_test(tests, selection, 0, 2);
    tcase_add_loop_test(tests, partial_sort, 0, 2);
    tcase_add_loop_test(tests, argsort, 0, 2);
    tcase_add_loop_test(tests, argselect, 0, 2);
    tcase_add_loop_test(tests, segments, 0, 2);
}
