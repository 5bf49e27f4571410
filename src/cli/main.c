/* The command vqsort: sorts a file of keys. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/ambiguity.h"
#include "cli/fail.h"
#include "cli/flags.h"
#include "cli/output.h"
#include "cli/places.h"
#include "cli/sort.h"
#include "cli/types.h"

static size_t parse_marker(const char *text) {
    if (strcmp(text, "4") != 0 && strcmp(text, "8") != 0)
        fail("--marker must be 4 or 8, not '%s'", text);
    return (size_t)(*text - '0');
}

static file_claims read_claims(vqsort_type *type) {
    if (flag("raw") && flag("counted"))
        fail("--raw and --counted contradict each other");
    if (flag("record") && !flag("fortran"))
        fail("--record needs --fortran");
    if (flag("marker") && !flag("fortran"))
        fail("--marker needs --fortran");
    if (flag("type"))
        *type = parse_type(flag("type"));
    const char *endian = flag("endian");
    const bool big = endian && strcmp(endian, "big") == 0;
    if (endian && !big && strcmp(endian, "little") != 0)
        fail("--endian must be little or big, not '%s'", endian);
    return (file_claims){flag("type") ? type : NULL,
                         flag("raw"),
                         flag("counted"),
                         flag("fortran"),
                         flag("record") ? count_flag("record", 1, INT_MAX) : 0,
                         flag("marker") ? parse_marker(flag("marker")) : 0,
                         endian && !big,
                         big};
}

/* Or the output would take a closed one's place, and be read as the input. A folder can be neither
 * read nor written. */
static void hold_standard_descriptors(void) {
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0 && open("/", O_RDONLY) != descriptor)
            fail("descriptor %d is closed", descriptor);
    }
}

/* The output comes first, so that a bad one costs no wait. It will be as long as the input. */
static file_bytes open_both(const char *input, const char *output) {
    /* Before the output has descriptors, which a closed /dev/fd/N would come to name. */
    const bool is_standard = strcmp(input, "-") == 0;
    struct stat status;
    const bool exists = (is_standard ? fstat(STDIN_FILENO, &status) : stat(input, &status)) == 0;
    const int cause = errno;
    output_begin(output);
    if (!exists)
        fail("cannot read %s: %s", input, strerror(cause));
    if (S_ISREG(status.st_mode))
        output_expect(status.st_size - (is_standard ? lseek(STDIN_FILENO, 0, SEEK_CUR) : 0));
    const file_bytes bytes = read_file(input);
    output_expect((off_t)bytes.size);
    return bytes;
}

int main(int argc, char **argv) {
    hold_standard_descriptors();
    parse_flags(argc, argv, help_text, "input");
    if (flag("version")) {
        printf("vqsort %s (%s)\n", vqsort_version(), vqsort_isa());
        return 0;
    }
    const char *input = flag("input"), *output = flag("output");
    if (!input || !output)
        fail("sort needs --input and --output; try --help");
    vqsort_type type;
    const file_claims claims = read_claims(&type);
    vqsort_options options = {.threads = (int)count_flag("threads", 0, INT_MAX),
                              .descending = flag("descending")};

    const file_bytes bytes = open_both(input, output);
    const key_places places = choose_reading(bytes, &claims, &options);
    if (has_npy_suffix(output) && (claims.raw || !is_npy(bytes)))
        fail("%s holds raw keys, so %s would not be a .npy file", bytes.name, output);
    key_file file = take_keys(bytes, places);
    options.min_is_missing = places.has_missing;
    const double seconds = sort_keys(&file.keys, &options);
    put_together(&file, output_write);
    output_commit();
    if (!flag("quiet"))
        fprintf(stderr, "Sorted %zu %s keys in %.3g s (%s)\n", file.keys.n, type_name(places.type),
                seconds, vqsort_isa());
    free(file.keys.bytes);
    free_frame(&file);
    return 0;
}
