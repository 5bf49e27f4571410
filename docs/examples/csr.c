/* Turns an edge list into compressed sparse rows (CSR), in place, with each row in order. */
#include <stdio.h>
#include <stdlib.h>

#include <vqsort.h>

enum { VERTICES = 20000, EDGES = 300000 };

/* Afterwards the neighbours of vertex v are target[offsets[v], offsets[v + 1]). */
static uint32_t source[EDGES], target[EDGES];
static size_t offsets[VERTICES + 1];

static vqsort_status make_csr(void) {
    const vqsort_status status = vqsort_pairs(source, target, EDGES, NULL);
    if (status != VQSORT_OK)
        return status;
    size_t edge = 0;
    for (uint32_t v = 0; v <= VERTICES; v++) {
        while (edge < EDGES && source[edge] < v)
            edge++;
        offsets[v] = edge;
    }
    return vqsort_rows(target, offsets, VERTICES, NULL);
}

static uint32_t random_below(uint32_t limit) {
    static uint64_t state;
    state = state * 6364136223846793005U + 1; /* the multiplier of Knuth's MMIX */
    return (uint32_t)(state >> 32) % limit;
}

static int compare_edges(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* The rows, read in turn, are the edges as qsort orders them. */
static bool is_right(uint64_t *edges) {
    qsort(edges, EDGES, sizeof *edges, compare_edges);
    for (uint64_t v = 0; v < VERTICES; v++)
        for (size_t edge = offsets[v]; edge < offsets[v + 1]; edge++)
            if (edges[edge] != (v << 32 | target[edge]))
                return false;
    return offsets[0] == 0 && offsets[VERTICES] == EDGES;
}

int main(void) {
    static uint64_t edges[EDGES]; /* a copy, for the check only */
    for (size_t edge = 0; edge < EDGES; edge++) {
        source[edge] = random_below(random_below(VERTICES) + 1); /* low vertices have long rows */
        target[edge] = random_below(VERTICES);
        edges[edge] = (uint64_t)source[edge] << 32 | target[edge];
    }
    const vqsort_status status = make_csr();
    if (status != VQSORT_OK || !is_right(edges)) {
        fprintf(stderr, "csr: %s\n", status ? vqsort_status_string(status) : "wrong result");
        return EXIT_FAILURE;
    }
    printf("%d edges in %d rows; vertex 0 has %zu of them\n", EDGES, VERTICES, offsets[1]);
    return EXIT_SUCCESS;
}
