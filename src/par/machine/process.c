#include "par/machine/process.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "seq/numbers.h"

enum { PATH_BYTES = 1024, LIST_BYTES = 4096 };

/* An unreadable file reads as empty. */
static void read_text(const char *path, char *text, size_t size) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    const ssize_t length = file < 0 ? 0 : read(file, text, size - 1);
    text[length > 0 ? length : 0] = '\0';
    if (file >= 0)
        close(file);
}

static _Atomic bool forked;

static void note_fork(void) {
    atomic_store(&forked, true);
}

/* At load time, since the application may run a parallel region and fork before its first sort. */
__attribute__((constructor)) static void watch_for_forks(void) {
    pthread_atfork(NULL, NULL, note_fork);
}

/* Linux keeps PF_FORKNOEXEC in the ninth field of stat; the second ends with the last ')'. */
static void ask_about_earlier_fork(void) {
    enum { FORKED_WITHOUT_EXEC = 0x40 };
    char text[PATH_BYTES];
    read_text("/proc/self/stat", text, sizeof text);
    const char *field = strrchr(text, ')');
    for (int number = 2; field && number < 9; number++)
        field = strchr(field + 1, ' ');
    if (field && (strtoul(field, NULL, 10) & FORKED_WITHOUT_EXEC))
        note_fork();
}

bool vqsort_was_forked(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, ask_about_earlier_fork);
    return atomic_load(&forked);
}

size_t vqsort_threads_under_main(void) {
#ifdef __linux__
    /* A folder has two links, and one for each folder in it. */
    struct stat tasks;
    if (syscall(SYS_gettid) == getpid() && stat("/proc/self/task", &tasks) == 0 &&
        tasks.st_nlink > 2)
        return (size_t)tasks.st_nlink - 2;
#endif
    return 0;
}

static void read_setting(const char *folder, const char *name, char *text, size_t size) {
    char path[PATH_BYTES + 32];
    text[0] = '\0';
    if (snprintf(path, sizeof path, "%s/%s", folder, name) < (int)sizeof path)
        read_text(path, text, size);
}

/* "max" in version 2 and -1 in version 1 mean no quota. */
static size_t quota_in(const char *folder) {
    char text[64], *rest;
    read_setting(folder, "cpu.max", text, sizeof text);
    long long quota = strtoll(text, &rest, 10), period = strtoll(rest, NULL, 10);
    if (!text[0]) {
        read_setting(folder, "cpu.cfs_quota_us", text, sizeof text);
        quota = strtoll(text, NULL, 10);
        read_setting(folder, "cpu.cfs_period_us", text, sizeof text);
        period = strtoll(text, NULL, 10);
    }
    return quota > 0 && period > 0 ? (size_t)((quota - 1) / period + 1) : SIZE_MAX;
}

/* Every ancestor's quota applies. In a container the group's own folder is mounted as the top. */
static size_t quota_along(const char *mount, const char *controller, const char *group) {
    char folder[PATH_BYTES];
    if (snprintf(folder, sizeof folder, "%s%s%s", mount, controller, group) >= (int)sizeof folder)
        return SIZE_MAX;
    size_t quota = quota_in(folder);
    char *const below_top = folder + strlen(mount) + strlen(controller);
    for (char *slash; (slash = strrchr(below_top, '/'));) {
        *slash = '\0';
        quota = min_size(quota, quota_in(folder));
    }
    return quota;
}

static bool lists_cpu(char *controllers) {
    char *state;
    for (char *name = strtok_r(controllers, ",", &state); name;
         name = strtok_r(NULL, ",", &state)) {
        if (strcmp(name, "cpu") == 0)
            return true;
    }
    return false;
}

size_t vqsort_read_cpu_quota(const char *membership_file, const char *mount) {
    char list[LIST_BYTES], *state;
    read_text(membership_file, list, sizeof list);
    size_t quota = SIZE_MAX;
    /* Each line is "id:controllers:group"; version 2 names no controllers. */
    for (char *line = strtok_r(list, "\n", &state); line; line = strtok_r(NULL, "\n", &state)) {
        char *controllers = strchr(line, ':'),
             *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (!*controllers)
            quota = min_size(quota, quota_along(mount, "", group));
        else if (lists_cpu(controllers))
            quota = min_size(quota, quota_along(mount, "/cpu", group));
    }
    return quota;
}

size_t vqsort_cpu_quota(void) {
    static _Atomic size_t quota;
    if (!atomic_load(&quota))
        atomic_store(&quota, vqsort_read_cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup"));
    return atomic_load(&quota);
}
