/* More than 2^32 keys, with one bucket that large. */
#include <stdio.h>

#include "inputs.h"
#include "run_suite.h"
#include "seq/random.h"
#include "seq/tuning.h"

static const size_t LIMIT = (size_t)1 << 32, N = ((size_t)1 << 32) + (1 << 25) + 3;

enum { THREADS = 2, SEED = 42 };

typedef enum {
    DOMINANT,     /* all but one key in 1024 are the same */
    HIDDEN_BUCKET /* random, but the first step samples only small keys */
} input_kind;

typedef enum { QUICKSORT, COUNTING, SAMPLESORT, SELECT } method;

static const struct {
    const char *name;
    size_t size;
    input_kind kind;
    method how;
} cases[] = {
    {"u8, counting, one value past 2^32", 1, DOMINANT, COUNTING},
    {"u16, counting, one value past 2^32", 2, DOMINANT, COUNTING},
    {"u16, samplesort, an equality bucket past 2^32", 2, DOMINANT, SAMPLESORT},
    {"u16, select at a rank past 2^32", 2, HIDDEN_BUCKET, SELECT},
    {"u16, Quicksort", 2, HIDDEN_BUCKET, QUICKSORT},
    {"u32, samplesort, an ordinary bucket past 2^32", 4, HIDDEN_BUCKET, SAMPLESORT},
};

static uint32_t key_at(const void *keys, size_t size, size_t i) {
    return size == 1   ? ((const uint8_t *)keys)[i]
           : size == 2 ? ((const uint16_t *)keys)[i]
                       : ((const uint32_t *)keys)[i];
}

static void set_key(void *keys, size_t size, size_t i, uint64_t bits) {
    if (size == 1)
        ((uint8_t *)keys)[i] = (uint8_t)bits;
    else if (size == 2)
        ((uint16_t *)keys)[i] = (uint16_t)bits;
    else
        ((uint32_t *)keys)[i] = (uint32_t)bits;
}

static void fill(void *keys, size_t size, input_kind kind) {
#pragma omp parallel for
    for (size_t i = 0; i < N; i++) {
        uint64_t state = i;
        const uint64_t bits = random_next(&state);
        set_key(keys, size, i, kind == DOMINANT && bits >> 54 ? 100 : bits);
    }
    /* The lowest 1/256 of the range, wherever a thread may sample. */
    for (uint64_t rank = 0; kind == HIDDEN_BUCKET && rank < THREADS; rank++) {
        uint64_t of_call = SEED + rank, of_thread = random_next(&of_call);
        for (size_t i = 0; i < 65536; i++) {
            const size_t at = random_below(&of_thread, N);
            set_key(keys, size, at, key_at(keys, size, at) >> 8);
        }
    }
}

typedef struct {
    uint64_t hash; /* of the multiset */
    size_t descents, misplaced, dominant;
} summary;

/* The shared reference would take minutes for each pass. */
static summary summarize(const void *keys, size_t size, size_t rank) {
    const uint32_t chosen = key_at(keys, size, rank);
    uint64_t hash = 0;
    size_t descents = 0, misplaced = 0, dominant = 0;
#pragma omp parallel for reduction(+ : hash, descents, misplaced, dominant)
    for (size_t i = 0; i < N; i++) {
        const uint32_t key = key_at(keys, size, i);
        uint64_t state = key;
        hash += random_next(&state);
        descents += key < key_at(keys, size, i - (i > 0));
        misplaced += i < rank ? key > chosen : key < chosen;
        dominant += key == 100;
    }
    return (summary){hash, descents, misplaced, dominant};
}

/* Notes a step on a bucket of more than 2^32 keys. */
static void look_for_large_bucket(const vqsort_event *event, void *seen) {
    if (event->phase == VQSORT_PHASE_CLEANUP && event->count > LIMIT && event->count < N)
        *(_Atomic bool *)seen = true;
}

START_TEST(past_32_bits) {
    const size_t size = cases[_i].size, rank = LIMIT + 12345;
    const method how = cases[_i].how;
    const vqsort_type type = size == 1 ? VQSORT_U8 : size == 2 ? VQSORT_U16 : VQSORT_U32;
    printf("%zu keys: %s\n", N, cases[_i].name);
    fflush(stdout);
    void *keys = vqsort_alloc(N * size, VQSORT_BLOCKED);
    ck_assert_ptr_nonnull(keys);
    fill(keys, size, cases[_i].kind);
    const summary before = summarize(keys, size, rank);

    _Atomic bool large_bucket = false;
    vqsort_stats stats = VQSORT_STATS_INIT;
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = THREADS;
    options.seed = SEED;
    options.stats = &stats;
    options.observer = look_for_large_bucket;
    options.observer_context = (void *)&large_bucket;
    if (how != COUNTING)
        vqsort_tuning.min_counting = SIZE_MAX;
    const vqsort_status status = how == QUICKSORT ? vqsort_u16(keys, N)
                                 : how == SELECT  ? vqsort_select(keys, N, rank, type, &options)
                                                  : vqsort_sort(keys, N, type, &options);
    const summary after = summarize(keys, size, rank);
    vqsort_free(keys);

    ck_assert_int_eq(status, VQSORT_OK);
    ck_assert(after.hash == before.hash && after.misplaced == 0);
    ck_assert(how == SELECT || after.descents == 0);
    ck_assert_int_eq(stats.phase_bytes[VQSORT_PHASE_COUNTING] > 0, how == COUNTING);
    ck_assert_int_eq(stats.phase_bytes[VQSORT_PHASE_CLEANUP] > 0, how >= SAMPLESORT);
    ck_assert(cases[_i].kind == DOMINANT ? after.dominant > LIMIT
                                         : large_bucket || how == QUICKSORT);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, past_32_bits, 0, sizeof cases / sizeof *cases);
}
