/* The CPU quota of Linux's control groups. */
#ifndef VQSORT_PAR_QUOTA_H
#define VQSORT_PAR_QUOTA_H

#include <stddef.h>

/* The CPUs that it pays for, rounded up; SIZE_MAX without a quota. Read once. */
size_t vqsort_cpu_quota(void);

/* The same, uncached, from a folder like /proc/self and a tree like /sys/fs/cgroup. */
size_t vqsort_read_cpu_quota(const char *own_folder, const char *mount);

#endif
