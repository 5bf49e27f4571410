/* Sorts, and asks the kernel meanwhile where threads, keys and buffers are. */
#ifndef TESTS_NUMA_WITNESS_H
#define TESTS_NUMA_WITNESS_H

#include "vqsort.h"

enum { KEY_COUNT = 1 << 20, KEY_BYTES = KEY_COUNT * sizeof(int64_t), NODES = 4, MOST_THREADS = 16 };

typedef struct {
    int local_keys;    /* percent of the classified bytes that lay on the classifier's node */
    int local_buffers; /* percent of the buffers' pages */
    size_t buffer_pages[NODES];
    size_t migrated_pages;
    unsigned cpus;         /* a mask of those that threads were allowed while they classified */
    int threads_on[NODES]; /* by the statistics, which the kernel must confirm */
    int unplaced_threads;
    size_t bindings, numa_calls, allocations; /* by the library; a binding changes a mask */
} testimony;

/* Ends the process if it fails. */
#define REQUIRE(condition) ((condition) ? (void)0 : fail(#condition, __FILE__, __LINE__))
_Noreturn void fail(const char *text, const char *file, int line);

/* Fills the keys first. Requires a correct sort, and every thread's mask as it was. */
testimony witness_sort(int64_t *keys, vqsort_options options);

/* Keys whose halves lie on these nodes, without a policy. */
int64_t *keys_on(int first_node, int second_node);
/* How many of the keys in [first, end) lie on a node. */
size_t keys_on_node(const int64_t *keys, size_t first, size_t end, int node);

/* The number after `name` in a file of /proc. */
long read_field(const char *path, const char *name);
void write_setting(const char *path, const char *text);

/* Makes hwloc_topology_load fail. */
extern bool topology_is_broken;

#endif
