/* Easy inputs take little counted work, in every call; and the calls that skip the team's set-up
 * still report theirs. All results are checked too. */
#include <stdlib.h>

#include "calls.h"
#include "loaded.h"

enum { N = 40000 };

static vqsort_stats stats;

static trial counted_trial(int index) {
    trial t = width_trial(index);
    stats = (vqsort_stats)VQSORT_STATS_INIT;
    t.n = N;
    t.options.seed = 1;
    t.options.stats = &stats;
    t.options.threads = 1 + index % 3;
    vqsort_tuning.min_stripe_bytes = 16384;
    return t;
}

static void *keys_of_values(trial *t, size_t values) {
    char *pool = generate(values, t->type, SHAPE_UNIFORM, &t->random);
    void *keys = keys_from_pool(t, pool, values);
    free(pool);
    return keys;
}

/* The payloads are all different. Two values take one partition, and a read of each part. */
START_TEST(payloads_break_no_ties) {
    trial t = counted_trial(_i);
    const size_t size = key_size(t.type), payloads[] = {size, 5, 100};
    for (size_t values = 1; values <= 2; values++) {
        void *input = keys_of_values(&t, values);
        for (size_t i = 0; i < COUNT_OF(payloads); i++) {
            check_by_key(&t, input, payloads[i], true);
            require(&t, stats.work < (2 * values + 1) * N && stats.largest_base_case == 0,
                    "by_key sorted ties");
            check_records(&t, input, size + payloads[i], values % 2 * payloads[i], true);
            require(&t, stats.work < (2 * values + 1) * N && stats.largest_base_case == 0,
                    "records sorted ties");
        }
        free(checked_argsort(&t, input));
        require(&t, stats.largest_base_case == 0, "argsort sorted ties");
        free(input);
    }
}
END_TEST

START_TEST(presorted_elements_are_not_sorted_again) {
    trial t = counted_trial(_i);
    /* Fewer 16-bit values than keys would make runs of ties, whose order a reversal breaks. */
    t.type = t.type == VQSORT_I16 ? VQSORT_U32 : t.type;
    for (t.kind = SHAPE_SORTED; t.kind <= SHAPE_NEARLY_SORTED; t.kind++) {
        void *input = trial_keys(&t);
        check_by_key(&t, input, 24, true);
        require(&t, stats.levels == 0 && stats.largest_base_case == 0, "by_key");
        check_records(&t, input, 72, 8, true);
        require(&t, stats.levels == 0 && stats.largest_base_case == 0, "records");
        free(checked_argsort(&t, input));
        require(&t, stats.levels == 0 && stats.largest_base_case == 0, "argsort");
        check_compare(&t, input, 24);
        require(&t, (stats.work == N) == (t.kind == SHAPE_SORTED), "compare");
        free(input);
    }
}
END_TEST

START_TEST(large_records_go_through_steps) {
    static const size_t sizes[] = {17, 24, 128, 1000, MAX_ELEMENT_BYTES};
    trial t = counted_trial(_i);
    t.n = 3000;
    t.options.threads = _i % 2 ? 1 : 6; /* smaller teams would bisect */
    t.options.base_case = 64;
    vqsort_tuning.cache_bytes = 4096;
    void *input = trial_keys(&t);
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        check_records(&t, input, sizes[i], 1, false);
        require(&t,
                stats.phase_bytes[VQSORT_PHASE_CLASSIFICATION] >= t.n * sizes[i] &&
                    stats.largest_base_case < 64,
                "no step");
    }
    free(input);
}
END_TEST

/* No shortcut may sort everything for it. */
START_TEST(the_first_few_take_little_more_than_a_pass) {
    trial t = counted_trial(_i);
    t.options.threads = 1;
    vqsort_tuning.min_counting = 2;
    uint64_t work = 0;
    for (t.kind = 0; t.kind < SHAPE_COUNT; t.kind++) {
        void *input = trial_keys(&t);
        check_select(&t, input, 10);
        require(&t, stats.work < (uint64_t)5 * N, "select");
        work += stats.work;
        free(input);
    }
    require(&t, work < (uint64_t)SHAPE_COUNT * N * 7 / 4, "select, over all shapes");
}
END_TEST

static uint64_t rows_with_digits(trial *t, const void *input) {
    check_argselect(t, input, N / 2);
    const uint64_t selected = stats.route_elements[VQSORT_ROUTE_DIGITS];
    free(checked_argsort(t, input));
    return max_size((size_t)selected, (size_t)stats.route_elements[VQSORT_ROUTE_DIGITS]);
}

/* Far keys must not leave the others with digits that all tie. */
START_TEST(sentinels_and_packed_fields_take_one_digit) {
    trial t = counted_trial(_i * KERNEL_WIDTHS + 2);
    int64_t *input = allocate(N * sizeof *input);
    for (size_t i = 0; i < N; i++)
        input[i] = (int64_t)random_index(&t.random, 1 << 20);
    input[N / 3] = INT64_MIN + 1;
    input[N / 2] = INT64_MAX;
    require(&t, rows_with_digits(&t, input) < N + 10, "two sentinels");
    for (size_t i = 0; i < N; i += 10)
        input[i] = INT64_MAX;
    require(&t, rows_with_digits(&t, input) < N + N / 9, "many sentinels");
    for (size_t i = 0; i < N; i++)
        input[i] = ((int64_t)random_index(&t.random, 9) - 4) * ((int64_t)1 << 59) +
                   (int64_t)random_index(&t.random, 1000);
    require(&t, rows_with_digits(&t, input) == N, "two fields");
    free(input);
}
END_TEST

/* Rows that tie with the bound in the first column are not all listed; nor is a tenth of the rows
 * selected again and again. */
START_TEST(a_scan_lists_few_rows) {
    trial t = counted_trial(_i * KERNEL_WIDTHS + 1);
    t.options.threads = 1;
    int32_t *flags = allocate(N * sizeof *flags), *prices = trial_keys(&t);
    uint32_t *all = allocate(N * sizeof *all), *first = allocate(N * sizeof *first);
    for (size_t i = 0; i < N; i++)
        flags[i] = (int32_t)random_index(&t.random, 2);
    const vqsort_column columns[] = {{.keys = flags, .type = t.type},
                                     {.keys = prices, .type = t.type}};
    ck_assert_int_eq(vqsort_order(columns, 2, N, N, all, VQSORT_U32, &t.options), VQSORT_OK);
    for (size_t k = 10; k <= N / 10; k *= 20) {
        ck_assert_int_eq(vqsort_order(columns, 2, N, k, first, VQSORT_U32, &t.options), VQSORT_OK);
        require(&t, memcmp(first, all, k * sizeof *all) == 0, "other rows than the full order's");
        require(&t, stats.route_elements[VQSORT_ROUTE_DIGITS] < N / 8 + 8 * k, "too many listed");
    }
    free(flags);
    free(prices);
    free(all);
    free(first);
}
END_TEST

static void count_events(const vqsort_event *event, void *balance) {
    ((int *)balance)[event->start]++;
}

START_TEST(tiny_calls_report_too) {
    trial t = counted_trial(_i);
    vqsort_thread_stats own = {0};
    int events[2] = {0, 0};
    stats.per_thread = &own;
    stats.per_thread_capacity = 1;
    t.options.observer = count_events;
    t.options.observer_context = events;
    for (t.n = 2; t.n <= 70; t.n++) {
        void *input = trial_keys(&t);
        check_every_call(&t, input);
        stats.work = own.work = 0;
        const int before = events[0];
        check_by_key(&t, input, 8, true);
        require(&t, events[0] == before + 1 && events[0] == events[1], "events");
        require(&t,
                stats.threads == 1 && stats.work >= t.n && own.work == stats.work &&
                    own.node == -1 && strcmp(stats.isa, vqsort_isa()) == 0,
                "statistics");
        free(input);
    }
    t.n = 5000;
    t.options.threads = 1;
    void *input = trial_keys(&t);
    free(checked_argsort(&t, input));
    require(&t, stats.largest_base_case == t.n && own.largest_task == t.n, "argsort by tags");
    free(input);
}
END_TEST

void add_tests(TCase *tests) {
    const int widths = every_width_and_backend();
    tcase_add_loop_test(tests, payloads_break_no_ties, 0, widths);
    tcase_add_loop_test(tests, presorted_elements_are_not_sorted_again, 0, widths);
    tcase_add_loop_test(tests, large_records_go_through_steps, 0, widths);
    tcase_add_loop_test(tests, the_first_few_take_little_more_than_a_pass, 0, widths);
    tcase_add_loop_test(tests, sentinels_and_packed_fields_take_one_digit, 0, backend_count());
    tcase_add_loop_test(tests, a_scan_lists_few_rows, 0, backend_count());
    tcase_add_loop_test(tests, tiny_calls_report_too, 0, widths);
}
