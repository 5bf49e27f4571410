#include "cli/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "cli/fail.h"

/* Static, because the signal handler needs it. */
static int its_folder;
static char its_name[64];
static atomic_bool exists;

static void remove_temporary(void) {
    if (exists)
        unlinkat(its_folder, its_name, 0);
}

static void die_of(int signal_number) {
    remove_temporary();
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void remove_at_any_end(void) {
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGXCPU,
                                SIGALRM, SIGUSR1, SIGUSR2, SIGABRT, SIGPIPE};
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        if (signal(fatal[i], die_of) == SIG_IGN)
            signal(fatal[i], SIG_IGN); /* as nohup asked */
    atexit(remove_temporary);
}

/* Not mkstemp, whose mode is fixed: chmod cannot redo what a default ACL does at creation. */
static int open_unused_name(mode_t mode) {
    enum { ATTEMPTS = 1000 };
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        snprintf(its_name, sizeof its_name, ".vqsort-%lx-%lx", (unsigned long)getpid(),
                 (unsigned long)now.tv_nsec + (unsigned long)attempt);
        const int fd = openat(its_folder, its_name, O_WRONLY | O_CREAT | O_EXCL, mode);
        if (fd >= 0 || errno != EEXIST)
            return fd;
    }
    return -1;
}

int create_temporary(int folder, mode_t mode) {
    its_folder = folder;
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    remove_at_any_end();
    const int fd = open_unused_name(mode), cause = errno;
    exists = fd >= 0;
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = cause;
    return fd;
}

bool rename_temporary(const char *name) {
    if (renameat(its_folder, its_name, its_folder, name) != 0)
        return false;
    exists = false;
    return true;
}
