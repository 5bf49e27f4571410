/* Keys whose digits tie: packed fields, clusters and sentinels. And records whose keys are equal.
 */
#include <stdlib.h>
#include <string.h>

#include "calls.h"
#include "seq/numbers.h"
#include "tables.h"

/* A few runs of bits, anywhere in a key. */
static uint64_t any_fields(trial *t, size_t bits) {
    uint64_t mask = 0;
    for (size_t fields = 1 + random_index(&t->random, 4); fields > 0; fields--)
        mask |= (((uint64_t)2 << random_index(&t->random, 11)) - 1)
                << random_index(&t->random, bits);
    return mask;
}

/* Clusters around a few centres, in which only some fields vary. The caller frees the result. */
static char *fielded_keys(trial *t) {
    const size_t size = key_size(t->type), bits = 8 * min_size(size, 8);
    const uint64_t high = random_index(&t->random, 2) ? any_fields(t, bits) : 0,
                   low = any_fields(t, bits);
    const size_t centres = random_index(&t->random, 2) ? 1 : 1 + random_size(t, 300);
    const size_t rows_per_sentinel = 2 + random_size(t, 4 * t->n);
    const uint64_t seed = next_random(&t->random), sign = (uint64_t)1 << (bits - 1);
    const uint64_t sentinels[] = {0, UINT64_MAX, sign, sign - 1};
    char *keys = allocate(trial_bytes(t));
    for (size_t i = 0; i < t->n; i++) {
        uint64_t state = seed + random_index(&t->random, centres);
        const uint64_t centre = next_random(&state),
                       top = centre + (next_random(&t->random) & high);
        const uint64_t sentinel = sentinels[(seed + random_index(&t->random, 2)) % 4];
        if (random_index(&t->random, rows_per_sentinel) == 0)
            put_bits(keys + i * size, size, sentinel, sentinel);
        else
            put_bits(keys + i * size, size, top, centre + (next_random(&t->random) & low));
    }
    return keys;
}

START_TEST(fields_clusters_and_sentinels) {
    for (uint64_t seed = 0; seed < scaled(400); seed++) {
        trial t = random_trial(seed, 100, false);
        t.n = 200 + random_index(&t.random, seed % 4 ? 2000 : 12000);
        char *input = fielded_keys(&t);
        check_sort(&t, input);
        free(checked_argsort(&t, input));
        check_argselect(&t, input, random_index(&t.random, t.n));
        check_by_key(&t, input, key_size(t.type), true);
        const char *wrong = check_order(&(table_case){input, t.n, t.type, t.options, t.random});
        require(&t, !wrong, wrong);
        free(input);
    }
}
END_TEST

/* One record at a time has a key of its own, with the key first in a record and last. */
START_TEST(one_key_among_equal_ones_is_found) {
    trial t = indexed_trial(_i);
    const size_t size = key_size(t.type);
    t.n = 600 + random_index(&t.random, 64);
    char *input = allocate(trial_bytes(&t));
    for (size_t at = 0; at < t.n; at += t.n - at < 8 ? 1 : 1 + random_index(&t.random, 7)) {
        for (size_t i = 0; i < t.n; i++)
            put_bits(input + i * size, size, 0, i == at ? 4 + 2 * (at < t.n / 2) : 5);
        check_records(&t, input, 2 * size, at % 2 * size, true);
        at += 16 / scaled(16) * (t.n - at > 300);
    }
    free(input);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, fields_clusters_and_sentinels);
    tcase_add_loop_test(tests, one_key_among_equal_ones_is_found, 0, every_type_and_backend());
}
