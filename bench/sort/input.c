#include "sort/input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/fail.h"
#include "common/keys.h"
#include "sort/npy.h"

bool has_npy_suffix(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, ".npy") == 0;
}

/* Reads to the end, since a pipe has no size and a file may grow. */
static unsigned char *read_all(const char *path, size_t *size) {
    const int fd = open(path, O_RDONLY);
    struct stat status;
    if (fd < 0 || fstat(fd, &status) != 0)
        fail("cannot read %s: %s", path, strerror(errno));
    unsigned char *bytes = NULL;
    size_t capacity = 0;
    for (*size = 0;;) {
        if (*size == capacity) {
            capacity = capacity ? capacity + capacity / 2 : (size_t)status.st_size + 65536;
            unsigned char *grown = realloc(bytes, capacity);
            if (!grown)
                fail("not enough memory to hold %s", path);
            bytes = grown;
        }
        const ssize_t got = read(fd, bytes + *size, capacity - *size);
        if (got == 0)
            break;
        if (got > 0)
            *size += (size_t)got;
        else if (errno != EINTR)
            fail("cannot read %s: %s", path, strerror(errno));
    }
    close(fd);
    return bytes;
}

static key_file from_npy(const char *path, unsigned char *bytes, size_t size,
                         const vqsort_type *type) {
    npy_header header;
    if (!npy_parse(bytes, size, &header))
        fail("%s: %s", path, header.error);
    if (type && *type != header.type)
        fail("%s holds %s keys, which conflicts with --type %s", path, type_name(header.type),
             type_name(*type));
    const size_t expected = header.count * key_types[header.type].size;
    const size_t present = size - header.data_offset;
    if (present < expected)
        fail("%s: truncated: the header promises %zu bytes of keys, but %zu follow", path, expected,
             present);
    if (present > expected)
        fail("%s: %zu trailing bytes after the last key", path, present - expected);
    unsigned char *copy = allocate(header.data_offset, 1);
    memcpy(copy, bytes, header.data_offset);
    memmove(bytes, bytes + header.data_offset, present); /* the offset may be odd */
    return (key_file){copy,         header.data_offset, bytes,
                      header.count, header.type,        header.big_endian};
}

key_file read_key_file(const char *path, const vqsort_type *type) {
    size_t size;
    unsigned char *bytes = read_all(path, &size);
    if (npy_has_magic(bytes, size) || has_npy_suffix(path))
        return from_npy(path, bytes, size, type);
    if (!type)
        fail("%s is not a .npy file, so --type is needed", path);
    const size_t key_size = key_types[*type].size;
    if (size % key_size != 0)
        fail("%s: truncated, or with trailing bytes: its size, %zu, is not a multiple of the %zu "
             "bytes of a %s key",
             path, size, key_size, type_name(*type));
    return (key_file){NULL, 0, bytes, size / key_size, *type, false};
}

void swap_if_foreign(const key_file *file) {
    if (file->big_endian == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__))
        return;
    const size_t size = key_types[file->type].size;
    for (unsigned char *key = file->keys; key < file->keys + file->n * size; key += size)
        for (size_t i = 0; i < size / 2; i++) {
            const unsigned char byte = key[i];
            key[i] = key[size - 1 - i];
            key[size - 1 - i] = byte;
        }
}
