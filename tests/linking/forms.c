/* Every one-line form on keys of type KEY, in C or C++. */
#include <stdio.h>
#include <stdlib.h>

#include <vqsort.h>

#ifndef KEY
#define KEY long
#endif

__extension__ typedef KEY key;

enum { N = 5 };

/* The keys of each rank. Their order changes if the sign, or being a float, is mistaken. */
static key ranked[N];
static const size_t shuffled[N] = {3, 0, 4, 2, 1}, sorting[N] = {1, 4, 3, 0, 2};
static key keys[N];
static int evaluations, failures;

static void rank_keys(void) {
    const key minus_one = (key)-1;
    const bool is_signed = minus_one < 1;
    for (int i = 0; i < N; i++)
        ranked[i] = (key)(is_signed ? i - 2 : i);
    if (!is_signed)
        ranked[N - 1] = minus_one;
}

static key *fresh_keys(void) {
    for (int i = 0; i < N; i++)
        keys[i] = ranked[shuffled[i]];
    evaluations++;
    return keys;
}

/* The call succeeded, evaluated its argument once, and left the ranks [first, end) in place. */
static void expect(const char *form, vqsort_status status, int first, int end) {
    bool right = status == VQSORT_OK && evaluations == 1;
    for (int i = first; i < end; i++)
        right = right && keys[i] == ranked[i];
    if (!right)
        fprintf(stderr, "%s is wrong\n", form);
    failures += !right;
    evaluations = 0;
}

static void check_keys(void) {
    const size_t offsets[] = {0, N};
    expect("vqsort", vqsort(fresh_keys(), N), 0, N);
    expect("vqsort_parallel", vqsort_parallel(fresh_keys(), N, 2), 0, N);
    expect("vqsort_keys", vqsort_keys(fresh_keys(), N, NULL), 0, N);
    expect("vqsort_nth", vqsort_nth(fresh_keys(), N, 1, NULL), 1, 2);
    expect("vqsort_first", vqsort_first(fresh_keys(), N, 3, NULL), 0, 3);
    expect("vqsort_rows", vqsort_rows(fresh_keys(), offsets, 1, NULL), 0, N);
}

static void check_indices(void) {
    size_t all[N], one[N];
    expect("vqsort_indices", vqsort_indices((const key *)fresh_keys(), N, all, NULL), 0, 0);
    expect("vqsort_nth_index", vqsort_nth_index(fresh_keys(), N, 1, one, NULL), 0, 0);
    for (int i = 0; i < N; i++)
        failures += all[i] != sorting[i];
    failures += one[1] != sorting[1];
}

static void check_payloads(void) {
    struct __attribute__((packed)) record {
        char place;
        key member;
    } records[N];
    short values[N][3];
    for (int i = 0; i < N; i++) {
        records[i].place = (char)i;
        records[i].member = ranked[shuffled[i]];
        values[i][0] = values[i][1] = values[i][2] = (short)i;
    }
    expect("vqsort_pairs", vqsort_pairs(fresh_keys(), values, N, NULL), 0, N);
    failures += vqsort_by_member(records, N, member, NULL) != VQSORT_OK;
    for (int i = 0; i < N; i++)
        failures += (size_t)values[i][2] != sorting[i] || (size_t)records[i].place != sorting[i] ||
                    records[i].member != ranked[i];
}

int main(void) {
    rank_keys();
    check_keys();
    check_indices();
    check_payloads();
    failures += vqsort_type_size(VQSORT_TYPE_OF(keys)) != sizeof(key); /* an array, too */
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
