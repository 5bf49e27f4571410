#include "cli/fortran.h"

#include <string.h>

#include "cli/fail.h"

typedef struct {
    size_t width;
    bool big_endian;
} marker_format;

typedef struct {
    size_t end; /* in the file */
    size_t subrecords, bytes;
} record;

static uint64_t read_marker(const unsigned char *at, marker_format format, bool *negative) {
    const uint64_t bits = read_number(at, format.width, format.big_endian);
    const uint64_t sign = (uint64_t)1 << (8 * format.width - 1);
    *negative = bits >= sign;
    return *negative ? 2 * sign - bits : bits;
}

/* The record that begins at `at`, with no subrecords if it is malformed. `extents` is optional. */
static record read_record(file_bytes file, marker_format format, size_t at, extent *extents) {
    record r = {at, 0, 0};
    for (bool continued = true, ignored; continued; r.subrecords++) {
        if (file.size - r.end < 2 * format.width)
            return (record){0};
        const uint64_t length = read_marker(file.bytes + r.end, format, &continued);
        const size_t data = r.end + format.width;
        if (length > file.size - data - format.width ||
            length != read_marker(file.bytes + data + length, format, &ignored))
            return (record){0};
        if (extents)
            extents[r.subrecords] = (extent){data, (size_t)length};
        r.bytes += (size_t)length;
        r.end = data + (size_t)length + format.width;
    }
    return r;
}

/* The format in which the file is nothing but records. */
static bool find_format(file_bytes file, marker_format *format) {
    static const marker_format formats[] = {{4, false}, {4, true}, {8, false}, {8, true}};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        *format = formats[i];
        record r = read_record(file, *format, 0, NULL);
        while (r.subrecords > 0 && r.end < file.size)
            r = read_record(file, *format, r.end, NULL);
        if (r.subrecords > 0)
            return true;
    }
    return false;
}

bool looks_like_fortran(file_bytes file) {
    /* Equal keys, and zeros above all, would pass for markers. */
    marker_format format;
    return find_format(file, &format) && read_record(file, format, 0, NULL).bytes > 0 &&
           memcmp(file.bytes, file.bytes + format.width, file.size - format.width) != 0;
}

/* Where the wanted record begins. */
static size_t find_record(file_bytes file, marker_format format, size_t key_size, size_t wanted) {
    size_t number = 0, found = 0, found_at = 0;
    for (size_t at = 0; at < file.size;) {
        const record r = read_record(file, format, at, NULL);
        if (++number == wanted)
            return at;
        if (!wanted && r.bytes > key_size) {
            if (found)
                fail("%s: records %zu and %zu both hold several keys; choose one with --record",
                     file.name, found, number);
            found = number;
            found_at = at;
        }
        at = r.end;
    }
    if (wanted)
        fail("%s has no record %zu, but %zu in all", file.name, wanted, number);
    if (!found && number > 1)
        fail("%s: none of its %zu records holds more than one key", file.name, number);
    return found_at;
}

key_places fortran_places(file_bytes file, vqsort_type type, size_t number) {
    marker_format format;
    if (!find_format(file, &format))
        fail("%s is no Fortran unformatted sequential file: its record markers do not match",
             file.name);
    const size_t at = find_record(file, format, vqsort_type_size(type), number);
    const size_t count = read_record(file, format, at, NULL).subrecords;
    extent *extents = allocate(count, sizeof *extents);
    read_record(file, format, at, extents);
    return (key_places){extents, count, type, format.big_endian, false};
}
