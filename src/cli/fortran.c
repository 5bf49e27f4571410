#include "cli/fortran.h"

#include <string.h>

#include "cli/fail.h"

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

size_t find_marker_formats(file_bytes file, marker_format found[MARKER_FORMATS]) {
    static const marker_format formats[] = {{4, false}, {4, true}, {8, false}, {8, true}};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        record r = read_record(file, formats[i], 0, NULL);
        while (r.subrecords > 0 && r.end < file.size)
            r = read_record(file, formats[i], r.end, NULL);
        if (r.subrecords > 0)
            found[count++] = formats[i];
    }
    return count;
}

bool looks_like_fortran(file_bytes file) {
    /* Equal keys, and zeros above all, would pass for markers. */
    marker_format formats[MARKER_FORMATS];
    return find_marker_formats(file, formats) > 0 &&
           memcmp(file.bytes, file.bytes + formats->width, file.size - formats->width) != 0;
}

record_survey survey_records(file_bytes file, marker_format format, size_t key_size) {
    record_survey survey = {0};
    for (size_t at = 0; at < file.size;) {
        const record r = read_record(file, format, at, NULL);
        survey.count++;
        if (r.bytes > key_size && !survey.first_long)
            survey.first_long = survey.count;
        else if (r.bytes > key_size && !survey.second_long)
            survey.second_long = survey.count;
        at = r.end;
    }
    return survey;
}

key_places record_places(file_bytes file, marker_format format, vqsort_type type, size_t number) {
    size_t at = 0;
    for (size_t passed = 1; passed < number; passed++)
        at = read_record(file, format, at, NULL).end;
    const size_t count = read_record(file, format, at, NULL).subrecords;
    extent *extents = allocate(count, sizeof *extents);
    read_record(file, format, at, extents);
    return (key_places){extents, count, type, format.big_endian, false};
}
