/* What the comparison asks of an algorithm, and so the interface of a plug-in: a shared object that
 * defines vqsort_bench_plugin, for `bench/run compare --peer FILE.so`. It links nothing of ours. */
#ifndef BENCH_PEER_H
#define BENCH_PEER_H

#include <vqsort.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each does what its namesake in vqsort.h does, but a peer's indices need not be stable. */
typedef enum call {
    CALL_SORT,
    CALL_RECORDS, /* a value, then the key: the layout of Highway's pairs */
    CALL_BY_KEY,
    CALL_ARGSORT,
    CALL_ARGSELECT,
    CALL_SELECT,
    CALL_PARTIAL_SORT,
    CALL_SEGMENTS,
    CALL_COMPARE,   /* records with a u64 key, through a comparator */
    CALL_PARTITION, /* one Quicksort pass around zero; indices[a] receives the split of array a */
    CALL_SEGMENTS_BY_KEY,
    /* These have one array, and 32-bit indices in `order`. */
    CALL_ORDER, /* by the uint32_t columns interleaved in `values`, if any, and then the keys */
    CALL_ORDER_ROWS, /* of n / row_length rows */
    CALL_PERMUTE, /* the keys, and the arrays of as many bytes that follow each other in `values` */
    CALL_SELECT_MANY /* the k ranks in `indices` */
} call;

/* One timed piece of work: `arrays` calls on n elements each. The arrays follow one another in
 * data, and in values and indices where the call has those. No key is a NaN. */
typedef struct job {
    call kind;
    vqsort_type type;
    bool descending, stable;
    int threads;
    size_t arrays, n, k;
    size_t value_size; /* bytes that go with each key, in a record or in `values` */
    void *data;
    void *values;
    size_t *indices;
    const size_t *offsets; /* the same rows in each array */
    size_t rows;
    size_t row_length;
    uint32_t *order;
    bool ties_by_value, min_is_missing; /* no key is affected, so a peer may ignore them */
} job;

typedef struct algorithm {
    bool parallel;                 /* false: it is only run with one thread */
    bool (*supports)(const job *); /* the job has no data yet */
    void (*run)(const job *);
} algorithm;

enum { PLUGIN_VERSION = 1 };

typedef struct plugin {
    int version;      /* PLUGIN_VERSION */
    const char *name; /* for --algo and the tables: up to 31 letters, digits and _ . - */
    algorithm sort;
    /* Optional. Keeps the peer to an instruction set, named as by vqsort_isa(), or to older ones.
     * A peer that returns false, or has no such function, sits out those measurements. */
    bool (*limit_isa)(const char *isa);
} plugin;

extern __attribute__((visibility("default"))) const plugin vqsort_bench_plugin;

#ifdef __cplusplus
}
#endif

#endif
