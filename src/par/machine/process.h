/* What the OpenMP runtimes do not know about the process. */
#ifndef VQSORT_PAR_PROCESS_H
#define VQSORT_PAR_PROCESS_H

#include <stdbool.h>
#include <stddef.h>

/* Whether this process is a fork that has not called exec, even from before the library was loaded.
 */
bool vqsort_was_forked(void);

/* How many threads the process has, if the caller is its main thread and Linux tells; else 0. */
size_t vqsort_threads_under_main(void);

/* The CPUs that the cgroup's quota pays for, rounded up; SIZE_MAX without a quota. Read once. */
size_t vqsort_cpu_quota(void);

/* The same, uncached, from a list like /proc/self/cgroup and a tree like /sys/fs/cgroup. */
size_t vqsort_read_cpu_quota(const char *membership_file, const char *mount);

#endif
