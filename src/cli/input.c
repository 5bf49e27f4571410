#include "cli/input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/fail.h"
#include "cli/transfer.h"

/* Reads to the end, since a pipe has no size and a file may grow. */
file_bytes read_file(const char *path) {
    const bool is_standard = strcmp(path, "-") == 0;
    const int fd = is_standard ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    path = is_standard ? "standard input" : path;
    struct stat status;
    if (fd < 0 || fstat(fd, &status) != 0)
        fail("cannot read %s: %s", path, strerror(errno));
    unsigned char *bytes = NULL;
    size_t size = 0, capacity = 0;
    for (;;) {
        if (size == capacity) {
            capacity = capacity ? capacity + capacity / 2 : (size_t)status.st_size + 65536;
            unsigned char *grown = realloc(bytes, capacity);
            if (!grown)
                fail("not enough memory to hold %s", path);
            bytes = grown;
        }
        const ssize_t got = read_some(fd, bytes + size, capacity - size);
        if (got == 0)
            break;
        if (got < 0)
            fail("cannot read %s: %s", path, strerror(errno));
        size += (size_t)got;
    }
    close(fd);
    return (file_bytes){path, bytes, size};
}

uint64_t read_number(const unsigned char *bytes, size_t size, bool big_endian) {
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++)
        number = number << 8 | bytes[big_endian ? i : size - 1 - i];
    return number;
}

size_t key_bytes(const key_places *places) {
    size_t bytes = 0;
    for (size_t i = 0; i < places->count; i++)
        bytes += places->extents[i].size;
    return bytes;
}

/* The bytes before extent i; for the count, those after the last. */
static extent gap_before(const key_places *places, size_t i, size_t file_size) {
    const size_t begin = i > 0 ? places->extents[i - 1].offset + places->extents[i - 1].size : 0;
    return (extent){begin, (i < places->count ? places->extents[i].offset : file_size) - begin};
}

key_file take_keys(file_bytes file, key_places places) {
    const size_t total = key_bytes(&places);
    unsigned char *const frame = allocate(file.size - total, 1);
    size_t framed = 0, gathered = 0;
    for (size_t i = 0; i <= places.count; i++) {
        const extent gap = gap_before(&places, i, file.size);
        memcpy(frame + framed, file.bytes + gap.offset, gap.size);
        framed += gap.size;
        const size_t size = i < places.count ? places.extents[i].size : 0;
        if (framed > 0)
            memmove(file.bytes + gathered, file.bytes + gathered + framed, size);
        gathered += size;
    }
    const key_array keys = {file.bytes, total / vqsort_type_size(places.type), places.type,
                            places.big_endian};
    return (key_file){keys, places, frame, file.size};
}

void put_together(const key_file *file, void (*write)(const void *bytes, size_t size)) {
    const unsigned char *frame = file->frame, *keys = file->keys.bytes;
    for (size_t i = 0; i <= file->places.count; i++) {
        const size_t gap = gap_before(&file->places, i, file->size).size;
        const size_t size = i < file->places.count ? file->places.extents[i].size : 0;
        write(frame, gap);
        write(keys, size);
        frame += gap;
        keys += size;
    }
}

void free_frame(key_file *file) {
    free(file->frame);
    free(file->places.extents);
}

void swap_if_foreign(const key_array *keys) {
    if (keys->big_endian == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__))
        return;
    const size_t size = vqsort_type_size(keys->type);
    for (unsigned char *key = keys->bytes; key < keys->bytes + keys->n * size; key += size)
        for (size_t i = 0; i < size / 2; i++) {
            const unsigned char byte = key[i];
            key[i] = key[size - 1 - i];
            key[size - 1 - i] = byte;
        }
}
