#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/fail.h"

/* Static, because the signal handler needs it. */
static const char *given_path;
static char target[PATH_MAX], temporary[PATH_MAX];
static atomic_bool temporary_exists;
static int fd = -1;

static void require(bool success) {
    if (!success)
        fail("cannot write %s: %s", given_path, strerror(errno));
}

static void remove_temporary(void) {
    if (temporary_exists)
        unlink(temporary);
}

static void die_of(int signal_number) {
    remove_temporary();
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void handle_signals(void) {
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGXCPU,
                                SIGALRM, SIGUSR1, SIGUSR2, SIGABRT};
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        if (signal(fatal[i], die_of) == SIG_IGN)
            signal(fatal[i], SIG_IGN); /* as nohup asked */
    /* These become errors of write, which name their cause. */
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
}

/* The length of the target's folder, with the slash. */
static size_t folder_length(void) {
    const char *slash = strrchr(target, '/');
    return slash ? (size_t)(slash - target) + 1 : 0;
}

/* Writes the target's first `keep` bytes, and then `name`, to `path`. */
static void join(char path[PATH_MAX], size_t keep, const char *name) {
    errno = ENAMETOOLONG;
    require(keep + strlen(name) < PATH_MAX);
    memmove(path, target, keep);
    memcpy(path + keep, name, strlen(name) + 1);
}

static bool target_is_descriptor(void) {
    char folder[PATH_MAX], real[PATH_MAX], descriptors[PATH_MAX];
    join(folder, folder_length(), ".");
    return realpath(folder, real) && realpath("/proc/self/fd", descriptors) &&
           strcmp(real, descriptors) == 0;
}

/* Follows links, dangling ones too. A link to one of our descriptors sets fd instead: the file
 * behind it may be open for appending, or have no name. */
static void resolve_target(void) {
    enum { MAX_LINKS = 40 }; /* as in Linux */
    join(target, 0, given_path);
    for (int links = 0; links < MAX_LINKS; links++) {
        char link[PATH_MAX];
        const ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0)
            return;
        if (target_is_descriptor()) {
            fd = dup((int)strtol(target + folder_length(), NULL, 10));
            require(fd >= 0);
            return;
        }
        link[length] = '\0';
        join(target, link[0] == '/' ? 0 : folder_length(), link);
    }
    errno = ELOOP;
    require(false);
}

static void create_temporary(void) {
    join(temporary, folder_length(), ".vqsort-XXXXXX");
    atexit(remove_temporary);
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    fd = mkstemp(temporary);
    temporary_exists = fd >= 0;
    const int cause = errno;
    sigprocmask(SIG_SETMASK, &before, NULL);
    if (fd < 0)
        fail("cannot write %s: cannot create a file in its folder: %s", given_path,
             strerror(cause));
}

/* Where owner or mode cannot be set, the file stays private to the user. */
static void inherit_permissions(const struct stat *old) {
    mode_t mode = old->st_mode & 07777;
    if (fchown(fd, old->st_uid, old->st_gid) != 0 && fchown(fd, (uid_t)-1, old->st_gid) != 0)
        mode &= ~(mode_t)(S_IRWXG | S_ISGID); /* those rights were another group's */
    fchmod(fd, mode);
}

void output_begin(const char *path) {
    given_path = path;
    errno = ENOENT;
    require(*path != '\0');
    handle_signals();
    if (strcmp(path, "-") == 0) {
        given_path = "standard output";
        fd = dup(STDOUT_FILENO);
        require(fd >= 0);
        return;
    }
    resolve_target();
    if (fd >= 0)
        return;
    struct stat old;
    if (stat(target, &old) != 0) {
        require(errno == ENOENT);
        const mode_t mask = umask(0);
        umask(mask);
        create_temporary();
        fchmod(fd, 0666 & ~mask);
        return;
    }
    errno = EISDIR;
    require(!S_ISDIR(old.st_mode) && access(target, W_OK) == 0);
    if (S_ISREG(old.st_mode)) {
        create_temporary();
        inherit_permissions(&old);
    }
}

/* Opening a pipe waits for its reader, who may still be writing our input; so it comes late. */
static void open_if_special(void) {
    if (fd < 0)
        fd = open(target, O_WRONLY | O_NOCTTY);
    require(fd >= 0);
}

void output_write(const void *bytes, size_t size) {
    open_if_special();
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(fd, (const char *)bytes + done, size - done);
        require(written >= 0 || errno == EINTR);
        done += written > 0 ? (size_t)written : 0;
    }
}

void output_commit(void) {
    open_if_special();
    require(!temporary_exists || fsync(fd) == 0);
    require(close(fd) == 0);
    require(!temporary_exists || rename(temporary, target) == 0);
    temporary_exists = false;
}
