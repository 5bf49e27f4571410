#ifndef TESTS_NUMA_SCENARIOS_H
#define TESTS_NUMA_SCENARIOS_H

/* Each runs in a process of its own, and exits on a failure. */
typedef struct {
    const char *machine; /* as tests/numa/run names it */
    const char *name;
    void (*run)(void);
    const char *environment; /* NAME=VALUE, or NULL */
} scenario;

void with_balancing(void);

/* The last has no name. */
extern const scenario scenarios[];

#endif
