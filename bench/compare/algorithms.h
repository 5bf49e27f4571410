/* What the comparison asks of an algorithm. The C++ peers include this too. */
#ifndef BENCH_ALGORITHMS_H
#define BENCH_ALGORITHMS_H

#include <vqsort.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum call {
    CALL_SORT,
    CALL_RECORDS, /* a value of the key's size, then the key: the layout of Highway's pairs */
    CALL_BY_KEY,
    CALL_ARGSORT,
    CALL_ARGSELECT,
    CALL_SELECT,
    CALL_PARTIAL_SORT,
    CALL_SEGMENTS,
    CALL_COMPARE,  /* u64 records, through compare_records */
    CALL_PARTITION /* one Quicksort pass around zero; indices[a] receives the split of array a */
} call;

/* One timed piece of work: `arrays` calls on n elements each. The arrays follow one another in
 * data, and in values and indices where the call has those. */
typedef struct job {
    call kind;
    vqsort_type type;
    bool descending;
    int threads;
    size_t arrays, n, k;
    void *data;
    void *values;
    size_t *indices;
    const size_t *offsets; /* the same rows in each array */
    size_t rows;
} job;

typedef struct algorithm {
    bool parallel;
    bool (*supports)(const job *); /* looks at kind, type and descending */
    void (*run)(const job *);
} algorithm;

extern const algorithm library_parallel, library_quicksort, library_partition;
extern const algorithm peer_highway, peer_ips4o, peer_hybrid, peer_gnu_parallel, peer_std,
    peer_qsort, peer_heapsort;

/* The comparator of CALL_COMPARE, for both sides. */
int compare_records(const void *left, const void *right, void *context);

/* Keeps Highway to the vqsort_isa name given, or below. */
void limit_highway(const char *isa);

const char *algorithm_name(size_t index);
/* NULL if it was not built. */
const algorithm *algorithm_at(size_t index);
bool is_peer(size_t index);

/* Sets the instruction set of this library and of Highway, before the first sort. False if the
 * library cannot use it here. */
bool select_isa(const char *isa);

#ifdef __cplusplus
}
#endif

#endif
