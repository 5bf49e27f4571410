/* Sorts the rows of a sparse matrix (CSR, with 32-bit indices) by column, as solvers need them. */
#include <stdio.h>
#include <stdlib.h>

#include <vqsort.h>

enum { ROWS = 20000, LONGEST_ROW = 30 };

/* Row r has the columns and entries from offsets[r] up to offsets[r + 1]. */
static int32_t offsets[ROWS + 1], columns[ROWS * LONGEST_ROW];
static double entries[ROWS * LONGEST_ROW];

static int32_t random_below(int32_t limit) {
    static uint64_t state;
    state = state * 6364136223846793005U + 1; /* the multiplier of Knuth's MMIX */
    return (int32_t)(state >> 33) % limit;
}

static double entry_at(int32_t row, int32_t column) {
    return (double)row * ROWS + column;
}

/* As an assembly leaves it: row by row, but in any order within each. Returns the entries' sum. */
static double assemble(void) {
    double sum = 0;
    for (int32_t row = 0; row < ROWS; row++) {
        offsets[row + 1] = offsets[row] + random_below(LONGEST_ROW + 1);
        for (int32_t i = offsets[row]; i < offsets[row + 1]; i++) {
            columns[i] = random_below(ROWS);
            sum += entries[i] = entry_at(row, columns[i]);
        }
    }
    return sum;
}

static bool is_right(double sum) {
    for (int32_t row = 0; row < ROWS; row++)
        for (int32_t i = offsets[row]; i < offsets[row + 1]; i++) {
            if (entries[i] != entry_at(row, columns[i]) ||
                (i > offsets[row] && columns[i] < columns[i - 1]))
                return false;
            sum -= entries[i];
        }
    return sum == 0;
}

int main(void) {
    const double sum = assemble();
    const vqsort_status status = vqsort_segments_by_key(columns, entries, sizeof *entries, offsets,
                                                        VQSORT_I32, ROWS, VQSORT_I32, NULL);
    if (status != VQSORT_OK || !is_right(sum)) {
        fprintf(stderr, "csr: %s\n", status ? vqsort_status_string(status) : "wrong result");
        return EXIT_FAILURE;
    }
    printf("%d entries in %d rows, each in order\n", offsets[ROWS], ROWS);
    return EXIT_SUCCESS;
}
