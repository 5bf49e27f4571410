/* bench/run sort: sorts a file of keys. */
#include <stdio.h>
#include <stdlib.h>

#include "common/fail.h"
#include "common/flags.h"
#include "common/keys.h"
#include "common/timing.h"
#include "sort/input.h"
#include "sort/output.h"

int main(int argc, char **argv) {
    const char *type_flag = NULL, *input = NULL, *output = NULL, *threads = "0", *descending = NULL;
    const flag flags[] = {
        {"input", "FILE", &input, "raw little-endian keys, or a one-dimensional .npy file"},
        {"output", "FILE", &output, "gets the input's format; may be the input"},
        {"type", "TYPE", &type_flag,
         "i8 to i128, u8 to u128, f16, bf16, f32, f64; raw files need it"},
        {"threads", "N", &threads, "0 for as many as may be used"},
        {"descending", NULL, &descending, "largest first; NaNs stay last"},
    };
    parse_flags(argc, argv, "Usage: bench/run sort --input FILE --output FILE [FLAGS]", flags,
                COUNT_OF(flags));
    if (!input || !output)
        fail("sort needs --input and --output; try --help");
    const vqsort_type type = type_flag ? parse_type(type_flag) : VQSORT_U8;
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = parse_threads(threads);
    options.descending = descending != NULL;

    output_begin(output); /* first, so that a bad path costs no wait */
    const key_file file = read_key_file(input, type_flag ? &type : NULL);
    if (!file.header && has_npy_suffix(output))
        fail("%s holds raw keys, so %s would not be a .npy file", input, output);
    swap_if_foreign(&file);
    const double start = seconds_now();
    require_ok(vqsort_sort(file.keys, file.n, file.type, &options));
    const double seconds = seconds_now() - start;
    swap_if_foreign(&file);
    output_write(file.header, file.header_size);
    output_write(file.keys, file.n * key_types[file.type].size);
    output_commit();
    fprintf(stderr, "Sorted %zu %s keys in %.3g s (%s)\n", file.n, type_name(file.type), seconds,
            vqsort_isa());
    free(file.header);
    free(file.keys);
    return 0;
}
