#include "compare/recorded.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/fail.h"
#include "cli/places.h"
#include "common/check.h"
#include "common/shapes.h"

static void record(const char *name, const char *path, key_array keys) {
    swap_if_foreign(&keys);
    if (keys.n == 0)
        fail("%s holds no keys", path);
    if (has_nan(view_of(keys.bytes, keys.n, keys.type)))
        fail("%s holds NaNs, which the peers do not all put in order", path);
    add_recording(name, (recording){keys.bytes, keys.n, keys.type});
}

void record_input_file(const char *path, const vqsort_type *type) {
    const file_bytes file = read_file(path);
    key_file parts =
        take_keys(file, is_npy(file) ? npy_places(file, type) : raw_places(file, type));
    record("input", path, parts.keys);
    free_frame(&parts);
}

static file_bytes read_data(const char *folder, const char *name) {
    static char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return read_file(path);
}

static void record_binary(const char *folder, const char *name, vqsort_type type, bool big_endian) {
    const file_bytes file = read_data(folder, name);
    record(name, file.name,
           (key_array){file.bytes, file.size / key_types[type].size, type, big_endian});
}

static key_array native_keys(void *keys, size_t n, vqsort_type type) {
    return (key_array){keys, n, type, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__};
}

/* Two bits for each of 31 bases in a row, within each sequence of a FASTA file. */
static void record_kmers(const char *folder) {
    enum { BASES = 31 };
    const file_bytes file = read_data(folder, "genomes");
    uint64_t *kmers = allocate(file.size, sizeof *kmers), kmer = 0;
    size_t n = 0, length = 0;
    bool in_title = false;
    for (const unsigned char *letter = file.bytes; letter < file.bytes + file.size; letter++) {
        in_title = *letter == '>' || (in_title && *letter != '\n');
        length = in_title ? 0 : length;
        if (in_title || *letter <= ' ')
            continue;
        kmer = (kmer << 2 | (*letter >> 1 & 3)) & (((uint64_t)1 << 2 * BASES) - 1);
        if (++length >= BASES)
            kmers[n++] = kmer;
    }
    record("kmers", file.name, native_keys(kmers, n, VQSORT_U64));
    free(file.bytes);
}

/* After the first line of a METIS graph, line i lists the neighbours of vertex i. */
static void record_mesh(const char *folder) {
    const file_bytes file = read_data(folder, "mesh");
    uint64_t *edges = allocate(file.size, sizeof *edges), line = 0;
    uint32_t *neighbours = allocate(file.size, sizeof *neighbours), number = 0;
    size_t n = 0;
    for (const unsigned char *c = file.bytes; c < file.bytes + file.size; c++) {
        if ('0' <= *c && *c <= '9') {
            number = number * 10 + (*c - '0');
            continue;
        }
        if (line > 0 && number > 0) {
            neighbours[n] = number;
            edges[n++] = (uint64_t)number << 32 | line;
        }
        number = 0;
        line += *c == '\n';
    }
    record("edges", file.name, native_keys(edges, n, VQSORT_U64));
    record("neighbours", file.name, native_keys(neighbours, n, VQSORT_U32));
    free(file.bytes);
}

void record_real_keys(const char *folder) {
    record_binary(folder, "heights", VQSORT_F32, true);
    record_kmers(folder);
    record_mesh(folder);
    record_binary(folder, "stars", VQSORT_U32, false);
    record_binary(folder, "audio", VQSORT_I16, false);
}
