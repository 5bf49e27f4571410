#include "cli/places.h"

#include <string.h>

#include "cli/fail.h"
#include "cli/fortran.h"
#include "cli/npy.h"
#include "cli/signatures.h"
#include "cli/text.h"
#include "cli/types.h"

bool has_npy_suffix(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, ".npy") == 0;
}

bool is_npy(file_bytes file) {
    return npy_has_magic(file.bytes, file.size) || has_npy_suffix(file.name);
}

static key_places one_extent(size_t offset, size_t size, vqsort_type type) {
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

static vqsort_type required_type(file_bytes file, const vqsort_type *type) {
    if (!type)
        fail("%s is not a .npy file, so --type is needed", file.name);
    return *type;
}

static key_places whole_keys(file_bytes file, key_places places) {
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

static void refuse_other_kinds(file_bytes file) {
    static const char remedy[] = "If all its bytes are keys after all, add --raw";
    const signature *known = find_signature(file.bytes, file.size);
    if (known)
        fail("%s is %s, not raw keys; %s. %s", file.name, known->name, known->advice, remedy);
    const char *encoding = text_encoding(file.bytes, file.size);
    if (encoding)
        fail("%s is text (%s), not raw keys; sort -g sorts numbers in lines. %s", file.name,
             encoding, remedy);
    if (looks_like_fortran(file))
        fail("%s has the record markers of a Fortran unformatted file; --fortran sorts between "
             "them. %s",
             file.name, remedy);
}

/* Whether the first `width` bytes are the number of the keys that follow. */
static bool has_count(file_bytes file, const key_places *places, size_t width, bool big_endian) {
    if (places->extents->size < width)
        return false;
    const size_t rest = key_bytes(places) - width, key_size = key_types[places->type].size;
    return rest % key_size == 0 &&
           read_number(file.bytes + places->extents->offset, width, big_endian) == rest / key_size;
}

/* Takes a leading count off the keys, if the user says that there is one. */
static void settle_count(file_bytes file, const file_claims *claims, key_places *places) {
    /* Four bytes match by chance too often, but are Fortran's default integer. */
    const size_t least_width = claims->counted || claims->fortran ? 4 : 8;
    const bool knows_order = claims->fortran || claims->little_endian || claims->big_endian;
    for (size_t width = 8; width >= least_width; width /= 2) {
        for (int big_endian = 0; big_endian < 2; big_endian++) {
            if ((knows_order && big_endian != places->big_endian) ||
                !has_count(file, places, width, big_endian))
                continue;
            if (claims->counted) {
                if (!knows_order && key_bytes(places) > width && key_types[places->type].size > 1 &&
                    has_count(file, places, width, !big_endian))
                    fail("%s: its count reads the same in both byte orders; add --endian little "
                         "or --endian big",
                         file.name);
                *places->extents =
                    (extent){places->extents->offset + width, places->extents->size - width};
                places->big_endian = big_endian;
                return;
            }
            if (key_bytes(places) > width)
                fail("%s begins with a count: its first %zu bytes are the number of the %s keys "
                     "that follow; --counted keeps them in front. If they are keys too, add --raw",
                     file.name, width, type_name(places->type));
        }
    }
    if (claims->counted)
        fail("%s does not begin with the number of the %s keys that follow", file.name,
             type_name(places->type));
}

static key_places in_claimed_order(file_bytes file, const file_claims *claims, key_places places) {
    if (places.big_endian ? claims->little_endian : claims->big_endian)
        fail("%s names its own byte order, which conflicts with --endian", file.name);
    return places;
}

key_places find_keys(file_bytes file, const file_claims *claims) {
    if (!claims->raw && !claims->counted && !claims->fortran) {
        if (!npy_has_magic(file.bytes, file.size))
            refuse_other_kinds(file);
        if (is_npy(file))
            return in_claimed_order(file, claims, npy_places(file, claims->type));
    }
    const vqsort_type type = required_type(file, claims->type);
    key_places places = claims->fortran ? fortran_places(file, type, claims->record)
                                        : one_extent(0, file.size, type);
    if (!claims->fortran)
        places.big_endian = claims->big_endian;
    if (!claims->raw)
        settle_count(file, claims, &places);
    return whole_keys(file, in_claimed_order(file, claims, places));
}
