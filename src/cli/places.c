#include "cli/places.h"

#include <string.h>

#include "cli/fail.h"
#include "cli/npy.h"
#include "cli/types.h"

bool has_npy_suffix(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, ".npy") == 0;
}

bool is_npy(file_bytes file) {
    return npy_has_magic(file.bytes, file.size) || has_npy_suffix(file.name);
}

key_places one_extent(size_t offset, size_t size, vqsort_type type) {
    const key_places places = {.extents = allocate(1, sizeof(extent)), .count = 1, .type = type};
    *places.extents = (extent){offset, size};
    return places;
}

key_places npy_places(file_bytes file, const vqsort_type *type) {
    npy_header header;
    if (!npy_parse(file.bytes, file.size, &header))
        fail("%s: %s", file.name, header.error);
    if (type && *type != header.type)
        fail("%s holds %s keys, which conflicts with --type %s", file.name, type_name(header.type),
             type_name(*type));
    const size_t expected = header.count * key_types[header.type].size;
    const size_t present = file.size - header.data_offset;
    if (present < expected)
        fail("%s: truncated: the header promises %zu bytes of keys, but %zu follow", file.name,
             expected, present);
    if (present > expected)
        fail("%s: %zu trailing bytes after the last key", file.name, present - expected);
    key_places places = one_extent(header.data_offset, present, header.type);
    places.big_endian = header.big_endian;
    places.has_missing = header.has_missing;
    return places;
}

vqsort_type required_type(file_bytes file, const vqsort_type *type) {
    if (!type)
        fail("%s is not a .npy file, so --type is needed", file.name);
    return *type;
}

key_places whole_keys(file_bytes file, key_places places) {
    const size_t size = key_bytes(&places), key_size = key_types[places.type].size;
    if (size % key_size != 0)
        fail("%s: truncated, or with trailing bytes: the size of its keys, %zu, is not a multiple "
             "of the %zu bytes of a %s key",
             file.name, size, key_size, type_name(places.type));
    return places;
}

key_places raw_places(file_bytes file, const vqsort_type *type) {
    return whole_keys(file, one_extent(0, file.size, required_type(file, type)));
}
