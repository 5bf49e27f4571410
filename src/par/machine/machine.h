/* What placement needs to know of a topology, as plain tables. */
#ifndef VQSORT_PAR_MACHINE_H
#define VQSORT_PAR_MACHINE_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    /* A machine with more of either sorts without placement. */
    MAX_CPUS = 4096,
    MAX_NODES = 64,
    /* Linux numbers no more nodes than this. */
    MAX_OS_NODES = 1024,
    NO_NODE = -1,
    MASK_WORD_BITS = sizeof(unsigned long) * CHAR_BIT,
};

/* CPUs or nodes by their OS index, in the kernel's layout. */
typedef struct {
    unsigned long words[MAX_CPUS / MASK_WORD_BITS];
} bit_mask;

static inline bool mask_has(const bit_mask *mask, size_t bit) {
    return mask->words[bit / MASK_WORD_BITS] >> bit % MASK_WORD_BITS & 1;
}

static inline void mask_add(bit_mask *mask, size_t bit) {
    mask->words[bit / MASK_WORD_BITS] |= 1UL << bit % MASK_WORD_BITS;
}

/* The first member that is at least `bit`, or MAX_CPUS. */
static inline size_t mask_next(const bit_mask *mask, size_t bit) {
    for (; bit < MAX_CPUS; bit += MASK_WORD_BITS - bit % MASK_WORD_BITS) {
        const unsigned long rest = mask->words[bit / MASK_WORD_BITS] >> bit % MASK_WORD_BITS;
        if (rest)
            return bit + (size_t)__builtin_ctzl(rest);
    }
    return MAX_CPUS;
}

typedef struct {
    int os_index;
    bool has_memory;
} numa_node;

/* `nodes` are those with CPUs. The last, with OS index NO_NODE, takes the CPUs of no known node. */
typedef struct {
    size_t node_count;
    numa_node nodes[MAX_NODES];
    uint8_t node_of_cpu[MAX_CPUS];
    uint16_t core_of_cpu[MAX_CPUS]; /* a core goes by its first CPU */
    /* Memory without CPUs of its own counts for the node it is attached to, else for NO_NODE. */
    int16_t node_of_memory[MAX_OS_NODES];
} numa_machine;

struct hwloc_topology;

/* False if there is nothing to place: fewer than two nodes have both CPUs and memory. */
bool vqsort_describe_machine(struct hwloc_topology *topology, numa_machine *machine);

/* The machine that we run on, or NULL if there is nothing to place or its topology is unknown. */
const numa_machine *vqsort_numa_machine(void);

#endif
