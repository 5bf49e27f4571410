/* One rank's error is every rank's, and changes no rank's data. */
#include <string.h>

#include "harness.h"

enum { N = 300, WORDS = 3 * N };

typedef struct {
    void *records;
    size_t n, record_size, key_offset;
    vqsort_type type;
    vqsort_options options;
    vqsort_mpi_stats stats;
} arguments;

typedef enum {
    NULL_RECORDS,
    TOO_MANY,
    UNKNOWN_TYPE,
    NO_RECORD_SIZE,
    KEY_OUTSIDE,
    NEGATIVE_THREADS,
    SHORT_OPTIONS,
    SHORT_STATS,
    RECORDS_OVER_STATS,
    /* These are valid in themselves. */
    OTHER_TYPE,
    OTHER_SIZE,
    OTHER_OFFSET,
    OTHER_DIRECTION,
    OTHER_NANS,
    OTHER_STABILITY,
    FAULT_COUNT
} fault;

// clang-format off
static void spoil(arguments *a, fault f) {
    switch (f) {
    case NULL_RECORDS: a->records = NULL; break;
    case TOO_MANY: a->n = SIZE_MAX / 4; break;
    case UNKNOWN_TYPE: a->type = (vqsort_type)99; break;
    case NO_RECORD_SIZE: a->record_size = 0; break;
    case KEY_OUTSIDE: a->key_offset = a->record_size - 7; break;
    case NEGATIVE_THREADS: a->options.threads = -1; break;
    case SHORT_OPTIONS: a->options.size = 8; break;
    case SHORT_STATS: a->stats.size = 8; break;
    case RECORDS_OVER_STATS: a->records = &a->stats; a->n = 2; break;
    case OTHER_TYPE: a->type = VQSORT_U64; break;
    case OTHER_SIZE: a->record_size += 8; break;
    case OTHER_OFFSET: a->key_offset = 8; break;
    case OTHER_DIRECTION: a->options.descending = true; break;
    case OTHER_NANS: a->options.nan_first = true; break;
    case OTHER_STABILITY: a->options.stable = true; break;
    case FAULT_COUNT: break;
    }
}
// clang-format on

static uint64_t words[WORDS];

static arguments good_arguments(size_t record_size) {
    return (arguments){
        words, N, record_size, 0, VQSORT_F64, VQSORT_OPTIONS_INIT, VQSORT_MPI_STATS_INIT};
}

static void expect_status(group world, arguments *a, uint64_t failing_allocation,
                          vqsort_status status) {
    uint64_t before[WORDS], seed = world.rank;
    fill_random(before, sizeof before, &seed);
    memcpy(words, before, sizeof words);
    spy = (spy_report){.failing_allocation = failing_allocation};
    EXPECT(vqsort_mpi_profile(a->records, a->n, a->record_size, a->key_offset, a->type, world.comm,
                              &a->options, &a->stats) == status);
    spy.failing_allocation = 0;
    EXPECT((memcmp(words, before, sizeof words) == 0) == (status != VQSORT_OK));
}

static void test_bad_arguments(group world, uint64_t *state) {
    for (fault f = 0; f < (world.size > 1 ? FAULT_COUNT : OTHER_TYPE); f++) {
        arguments a = good_arguments(16);
        if (world.rank == random_index(state, world.size))
            spoil(&a, f);
        expect_status(world, &a, 0, VQSORT_INVALID_ARGUMENT);
    }
    /* Also when another rank is short of memory. */
    arguments a = good_arguments(8);
    if (world.rank == 0)
        spoil(&a, NULL_RECORDS);
    expect_status(world, &a, 1, VQSORT_INVALID_ARGUMENT);
}

static void test_each_allocation_failing(group world, size_t record_size, uint64_t *state) {
    arguments a = good_arguments(record_size);
    expect_status(world, &a, 0, VQSORT_OK);
    const uint64_t allocations = spy.allocations;
    EXPECT(allocations > 0);
    for (uint64_t i = 1; i <= allocations; i++) {
        const bool fails = world.rank == random_index(state, world.size);
        expect_status(world, &a, fails ? i : 0, VQSORT_OUT_OF_MEMORY);
    }
}

/* ---- Several arrays, and counts that change ---- */

enum { ARRAYS = 36, ROWS = 6 };

typedef struct {
    vqsort_array from[ARRAYS], to[ARRAYS];
    const vqsort_array *from_list, *to_list;
    size_t n, to_n, count;
} table_arguments;

typedef enum {
    ONE_TOO_MANY,
    ONE_TOO_FEW,
    WILD_COUNT,
    NO_ARRAYS,
    NULL_FROM,
    NULL_TO,
    NULL_DATA,
    SIZES_DIFFER,
    SOURCE_TWICE,
    RESULT_TWICE,
    RESULT_OVER_LATER_SOURCE,
    RESULT_OVER_EARLIER_SOURCE,
    RESULT_OVER_LIST,
    /* These are valid in themselves. */
    OTHER_ARRAY_COUNT,
    OTHER_SECOND_SIZE,
    OTHER_LAST_SIZE,
    NO_FAULT
} table_fault;

// clang-format off
static void spoil_table(table_arguments *a, table_fault f) {
    switch (f) {
    case ONE_TOO_MANY: a->to_n++; break;
    case ONE_TOO_FEW: a->to_n--; break;
    case WILD_COUNT: a->to_n = SIZE_MAX / 32; break;
    case NO_ARRAYS: a->count = 0; break;
    case NULL_FROM: a->from_list = NULL; break;
    case NULL_TO: a->to_list = NULL; break;
    case NULL_DATA: a->to[2].data = NULL; break;
    case SIZES_DIFFER: a->to[1].size = 4; break;
    case SOURCE_TWICE: a->from[3] = a->from[1]; break;
    case RESULT_TWICE: a->to[3].data = (char *)a->to[1].data + 1; break;
    case RESULT_OVER_LATER_SOURCE: a->to[0] = a->from[1]; break;
    case RESULT_OVER_EARLIER_SOURCE: a->to[1] = a->from[0]; break;
    case RESULT_OVER_LIST: a->to[1].data = a->from; break;
    case OTHER_ARRAY_COUNT: a->count = 2; break;
    case OTHER_SECOND_SIZE: a->from[1].size = a->to[1].size = 4; break;
    case OTHER_LAST_SIZE: a->from[ARRAYS - 1].size = a->to[ARRAYS - 1].size = 4; break;
    case NO_FAULT: break;
    }
}
// clang-format on

static void test_bad_tables(group world, uint64_t *state) {
    uint64_t memory[2][ARRAYS][ROWS + 2], before[2][ARRAYS][ROWS + 2], seed = world.rank;
    fill_random(before, sizeof before, &seed);
    for (table_fault f = 0; f <= NO_FAULT; f++) {
        table_arguments a = {.n = ROWS, .to_n = ROWS, .count = f == WILD_COUNT ? 1 : ARRAYS};
        for (size_t i = 0; i < ARRAYS; i++) {
            a.from[i] = (vqsort_array){memory[0][i], sizeof(uint64_t)};
            a.to[i] = (vqsort_array){memory[1][i], sizeof(uint64_t)};
        }
        a.from_list = a.from;
        a.to_list = a.to;
        if (world.rank == random_index(state, world.size))
            spoil_table(&a, f);
        memcpy(memory, before, sizeof memory);
        const bool good = f >= (world.size > 1 ? NO_FAULT : OTHER_ARRAY_COUNT);
        EXPECT(vqsort_mpi_sort_into(a.from_list, a.n, a.to_list, a.to_n, a.count, 0, VQSORT_U64,
                                    world.comm,
                                    NULL) == (good ? VQSORT_OK : VQSORT_INVALID_ARGUMENT));
        EXPECT((memcmp(memory, before, sizeof memory) != 0) == good);
    }
}

/* Four ranks want 2^62 bytes each, which adds up to the 0 that they have only in 64 bits. */
static void test_counts_that_wrap(group world) {
    char byte;
    const vqsort_array array = {&byte, 1};
    EXPECT(vqsort_mpi_sort_into(&array, 0, &array, world.rank < 4 ? SIZE_MAX / 4 + 1 : 0, 1, 0,
                                VQSORT_U8, world.comm, NULL) == VQSORT_INVALID_ARGUMENT);
}

void test_errors(group world, uint64_t *state) {
    test_bad_arguments(world, state);
    test_bad_tables(world, state);
    test_counts_that_wrap(world);
    test_each_allocation_failing(world, 8, state);
    test_each_allocation_failing(world, 24, state);
}
