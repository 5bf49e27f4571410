/* Seeded random cases of the calls on pairs, records and opaque elements. Loop tests run with the
 * shipped tuning (index 0) and with low thresholds (index 1). */
#include <stdlib.h>

#include "calls.h"
#include "seq/layout.h"
#include "seq/numbers.h"

enum { MAX_SMALL_ELEMENT = 40 };

static trial element_trial(uint64_t seed, bool shrunk) {
    return random_trial(seed, shrunk ? 3000 : seed % 32 == 31 ? 250000 : 10000, shrunk);
}

/* Mostly the sizes that have paths of their own. Keeps the array under a few megabytes. */
static size_t random_payload(trial *t) {
    static const size_t large[] = {41, 64, 100, 255, 1000, 1008, 1023, 1024, 1025, 2100};
    const size_t choice = random_index(&t->random, 8), size = key_size(t->type);
    if (choice < 3)
        return size;
    if (choice < 7)
        return random_index(&t->random,
                            (choice < 6 ? MAX_KEY_BYTES : MAX_SMALL_ELEMENT) - size + 1);
    const size_t payload = large[random_index(&t->random, COUNT_OF(large))];
    t->n = min_size(t->n, 3000000 / payload);
    return payload;
}

START_TEST(by_key) {
    for (size_t seed = 0; seed < scaled(1000); seed++) {
        trial t = element_trial(seed, _i);
        const size_t payload = random_payload(&t);
        void *input = trial_keys(&t);
        check_by_key(&t, input, payload, seed % 3);
        free(input);
    }
}
END_TEST

START_TEST(records) {
    for (size_t seed = 0; seed < scaled(1000); seed++) {
        trial t = element_trial(1000000 + seed, _i);
        const size_t payload = random_payload(&t);
        const size_t offsets[] = {0, payload, random_index(&t.random, payload + 1)};
        void *input = trial_keys(&t);
        check_records(&t, input, key_size(t.type) + payload, offsets[seed % 3], seed / 3 % 3);
        free(input);
    }
}
END_TEST

START_TEST(compare) {
    for (size_t seed = 0; seed < scaled(500); seed++) {
        trial t = random_trial(2000000 + seed, seed % 16 || _i ? 3000 : 40000, _i);
        const size_t payload = random_payload(&t);
        void *input = trial_keys(&t);
        check_compare(&t, input, key_size(t.type) + payload);
        free(input);
    }
}
END_TEST

/* The loop's index is the type. */
START_TEST(every_size_and_key_offset) {
    uint64_t seed = 3000000 + 1000 * (uint64_t)_i;
    const size_t size = key_size((vqsort_type)_i);
    for (size_t payload = 0; size + payload <= MAX_SMALL_ELEMENT; payload++) {
        for (size_t offset = 0; offset <= payload; offset++) {
            const bool packs = size + payload <= MAX_KEY_BYTES;
            trial t = random_trial(seed++, 20 + scaled(packs ? 1500 : 100), true);
            t.type = (vqsort_type)_i;
            t.options.threads = 1;
            void *input = trial_keys(&t);
            check_records(&t, input, size + payload, offset, seed % 2);
            if (offset == 0) {
                check_by_key(&t, input, payload, seed % 2);
                check_compare(&t, input, size + payload);
            }
            free(input);
        }
    }
}
END_TEST

START_TEST(compare_around_the_widest_element_of_a_block) {
    for (size_t size = MAX_ELEMENT_BYTES - 1; size <= MAX_ELEMENT_BYTES + 1; size++) {
        trial t = new_trial(0, VQSORT_U16, size);
        t.n = 300 + scaled(9000);
        t.options.base_case = 256;
        t.options.threads = 3;
        t.options.stable = _i;
        t.kind = SHAPE_NARROW;
        void *input = trial_keys(&t);
        check_compare(&t, input, size);
        free(input);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, by_key, 0, 2);
    tcase_add_loop_test(tests, records, 0, 2);
    tcase_add_loop_test(tests, compare, 0, 2);
    tcase_add_loop_test(tests, every_size_and_key_offset, 0, TYPE_COUNT);
    tcase_add_loop_test(tests, compare_around_the_widest_element_of_a_block, 0, 2);
}
