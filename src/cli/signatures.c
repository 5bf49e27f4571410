/* Not libmagic, whose short signatures name a format for many files of random keys. Here uniform
 * keys match about once in 100,000 short files. */
#include "cli/signatures.h"

#include <stdbool.h>
#include <string.h>

#include "cli/fail.h"

static const char unpack[] = "unpack it first", decompress[] = "decompress it first",
                  extract[] = "save its numbers as a .npy file first";

static const signature signatures[] = {
    {"a zip archive, such as an .npz file", unpack, 0, "504b0304"},
    {"a zip archive, such as an .npz file", unpack, 0, "504b0506"},
    {"a zip archive, such as an .npz file", unpack, 0, "504b0708"},
    {"a tar archive", unpack, 257, "7573746172"},
    {"a 7z archive", unpack, 0, "377abcaf271c"},
    {"a RAR archive", unpack, 0, "526172211a07"},
    {"an ar archive", unpack, 0, "213c617263683e0a"},
    {"a cpio archive", unpack, 0, "30373037303."},
    {"a cabinet archive", unpack, 0, "4d53434600000000"},
    {"compressed with gzip", decompress, 0, "1f8b080."},
    {"compressed with gzip", decompress, 0, "1f8b081."},
    {"compressed with bzip2", decompress, 0, "425a683.314159"},
    {"compressed with bzip2", decompress, 0, "425a683.177245"},
    {"compressed with xz", decompress, 0, "fd377a585a00"},
    {"compressed with lzma", decompress, 0, "5d00......ffffffffffffffff00"},
    {"compressed with zstd", decompress, 0, "28b52ffd"},
    {"compressed with zstd", decompress, 0, "5.2a4d18"},
    {"compressed with lz4", decompress, 0, "04224d18"},
    {"compressed with lz4", decompress, 0, "02214c18"},
    {"compressed with lzip", decompress, 0, "4c5a4950"},
    {"compressed with lzop", decompress, 0, "894c5a4f00"},
    {"compressed with snappy", decompress, 0, "ff060000734e61507059"},
    {"compressed with compress", decompress, 0, "1f9d90"},
    {"an HDF5 file", extract, 0, "894844460d0a1a0a"},
    {"a netCDF file", extract, 0, "43444601"},
    {"a netCDF file", extract, 0, "43444602"},
    {"a netCDF file", extract, 0, "43444605"},
    {"a MATLAB file", extract, 0, "4d41544c414220"},
    {"a FITS file", extract, 0, "53494d504c4520203d"},
    {"a Parquet file", extract, 0, "50415231"},
    {"an Arrow file", extract, 0, "4152524f5731"},
    {"an SQLite database", extract, 0, "53514c6974652066"},
    {"a Python pickle", extract, 0, "800495........00000000"},
    {"a Python pickle", extract, 0, "800595........00000000"},
    {"a RIFF file, such as WAV", extract, 0, "52494646"},
    {"a PNG image", extract, 0, "89504e47"},
    {"a JPEG image", extract, 0, "ffd8ffe."},
    {"a JPEG image", extract, 0, "ffd8ffdb"},
    {"a GIF image", extract, 0, "47494638"},
    {"a TIFF image", extract, 0, "49492a00"},
    {"a TIFF image", extract, 0, "4d4d002a"},
    {"a PDF document", extract, 0, "255044462d"},
    {"an ELF program", extract, 0, "7f454c46"},
};

static bool matches(const signature *s, const unsigned char *bytes, size_t size) {
    if (size < s->offset + strlen(s->bytes) / 2)
        return false;
    for (size_t i = 0; s->bytes[i]; i++) {
        const unsigned digit = bytes[s->offset + i / 2] >> (i % 2 ? 0 : 4) & 15;
        if (s->bytes[i] != '.' && s->bytes[i] != "0123456789abcdef"[digit])
            return false;
    }
    return true;
}

/* Deflate numbers its bits from the lowest (RFC 1951). */
static unsigned bits_at(const unsigned char *bytes, size_t first, size_t count) {
    unsigned value = 0;
    for (size_t bit = first; bit < first + count; bit++)
        value |= (bytes[bit / 8] >> bit % 8 & 1U) << (bit - first);
    return value;
}

/* zlib's own signature has only 14 bits, so the header of the first block must be sound too. */
static bool is_zlib(const unsigned char *bytes, size_t size) {
    enum { STORED, FIXED, DYNAMIC, HEADER_BYTES = 12, MAX_FIXED_BYTES = 1024, WHOLE_CODE = 128 };
    if (size < HEADER_BYTES || bytes[0] != 0x78 || (bytes[0] << 8 | bytes[1]) % 31 ||
        bytes[1] & 0x20)
        return false;
    const unsigned char *block = bytes + 2;
    const unsigned kind = bits_at(block, 1, 2);
    if (kind == STORED)
        return (bits_at(block, 8, 16) ^ bits_at(block, 24, 16)) == 0xFFFF;
    /* The fixed code has no header, and serves only short data. */
    if (kind != DYNAMIC)
        return kind == FIXED && bits_at(block, 0, 1) && size <= MAX_FIXED_BYTES;
    unsigned space = 0;
    for (size_t i = 0; i < bits_at(block, 13, 4) + 4; i++) {
        const unsigned length = bits_at(block, 17 + 3 * i, 3);
        space += length ? WHOLE_CODE >> length : 0;
    }
    return space == WHOLE_CODE;
}

const signature *find_signature(const unsigned char *bytes, size_t size) {
    static const signature zlib = {"compressed with zlib", decompress, 0, "78"};
    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (matches(&signatures[i], bytes, size))
            return &signatures[i];
    return is_zlib(bytes, size) ? &zlib : NULL;
}
