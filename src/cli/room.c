#include "cli/room.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdint.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

static int check_limit(off_t end) {
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
                   (uintmax_t)end > (uintmax_t)limit.rlim_cur
               ? EFBIG
               : 0;
}

static int check_file(int fd, const struct stat *file, off_t size) {
    const off_t end =
        size + (fcntl(fd, F_GETFL) & O_APPEND ? file->st_size : lseek(fd, 0, SEEK_CUR));
    if (check_limit(end))
        return EFBIG;
    /* A file system without a size reports no blocks. The file may have some beyond its end. */
    const off_t held = (off_t)file->st_blocks * 512;
    const off_t growth = end - (held > file->st_size ? held : file->st_size);
    struct statvfs disk;
    if (growth <= 0 || fstatvfs(fd, &disk) != 0 || disk.f_blocks == 0 || disk.f_frsize == 0)
        return 0;
    const uintmax_t free_blocks = geteuid() == 0 ? disk.f_bfree : disk.f_bavail;
    return (uintmax_t)(growth < size ? growth : size) / disk.f_frsize > free_blocks ? ENOSPC : 0;
}

static int check_disk(int fd, off_t size) {
    const off_t at = lseek(fd, 0, SEEK_CUR), end = lseek(fd, 0, SEEK_END);
    lseek(fd, at, SEEK_SET);
    return at >= 0 && end > 0 && size > end - at ? ENOSPC : 0;
}

static int check_pipe(int fd) {
    struct pollfd state = {.fd = fd, .events = POLLOUT};
    return poll(&state, 1, 0) > 0 && state.revents & (POLLERR | POLLHUP) ? EPIPE : 0;
}

int check_room(int fd, off_t size) {
    struct stat file;
    if (size <= 0 || fstat(fd, &file) != 0)
        return 0;
    if (S_ISREG(file.st_mode))
        return check_file(fd, &file, size);
    if (S_ISBLK(file.st_mode))
        return check_disk(fd, size);
    if (S_ISFIFO(file.st_mode))
        return check_pipe(fd);
    return S_ISCHR(file.st_mode) && write(fd, "", 0) < 0 && errno == ENOSPC ? ENOSPC : 0;
}

int reserve_room(int fd, off_t size) {
#ifdef FALLOC_FL_KEEP_SIZE
    /* Not posix_fallocate, which may write the whole file to imitate it. */
    if (size > 0 && !check_limit(size)) {
        if (fallocate(fd, FALLOC_FL_KEEP_SIZE, 0, size) == 0)
            return 0;
        if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)
            return errno;
    }
#endif
    return check_room(fd, size);
}
