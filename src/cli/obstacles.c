#include "cli/obstacles.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef __linux__

typedef struct {
    bool locked, mount_root;
} attributes;

static attributes attributes_of(int fd) {
    attributes known = {false, false};
#ifdef STATX_ATTR_APPEND
    enum { MOUNT_ROOT = 0x2000 }; /* STATX_ATTR_MOUNT_ROOT, which older headers lack */
    struct statx status;
    if (statx(fd, "", AT_EMPTY_PATH, 0, &status) == 0)
        known = (attributes){status.stx_attributes & (STATX_ATTR_APPEND | STATX_ATTR_IMMUTABLE),
                             status.stx_attributes & MOUNT_ROOT};
#else
    (void)fd;
#endif
    return known;
}

/* -1 if it is unknown. */
static long mount_number(int fd) {
    static const char label[] = "mnt_id:";
    char text[64];
    snprintf(text, sizeof text, "/proc/self/fdinfo/%d", fd);
    FILE *facts = fopen(text, "r");
    if (!facts)
        return -1;
    long number = -1;
    while (fgets(text, sizeof text, facts))
        if (strncmp(text, label, strlen(label)) == 0)
            number = strtol(text + strlen(label), NULL, 10);
    fclose(facts);
    return number;
}

static bool is_locked(int folder) {
    return attributes_of(folder).locked;
}

/* A bind mount may be on its folder's device, and statx tells of mounts only since Linux 5.8. */
static bool is_mounted(const target *place, int old) {
    return attributes_of(old).mount_root || mount_number(old) != mount_number(place->folder);
}

/* rmdir cannot remove a file, but Linux first checks whether its name may go. */
static bool may_remove(const target *place, int old) {
    (void)old;
    return unlinkat(place->folder, place->name, AT_REMOVEDIR) == 0 || errno != EPERM;
}

#else

static bool is_locked(int folder) {
#if defined(UF_APPEND) && defined(SF_APPEND)
    struct stat status;
    return fstat(folder, &status) == 0 &&
           status.st_flags & (UF_APPEND | SF_APPEND | UF_IMMUTABLE | SF_IMMUTABLE);
#else
    (void)folder;
    return false;
#endif
}

static bool is_mounted(const target *place, int old) {
    struct stat folder, file;
    return fstat(place->folder, &folder) == 0 && fstat(old, &file) == 0 &&
           folder.st_dev != file.st_dev;
}

static bool may_remove(const target *place, int old) {
    struct stat folder, file;
    const uid_t user = geteuid();
    return fstat(place->folder, &folder) != 0 || fstat(old, &file) != 0 ||
           !(folder.st_mode & S_ISVTX) || user == 0 || user == folder.st_uid || user == file.st_uid;
}

#endif

const char *rename_obstacle(const target *place, int old) {
    if (is_locked(place->folder))
        return "its folder is append-only or immutable";
    if (old >= 0 && is_mounted(place, old))
        return "it is a mount point";
    if (old >= 0 && !may_remove(place, old))
        return "it may not be removed, like another user's file in a sticky folder";
    return NULL;
}
