/* The command's readers on any bytes. That of .npy files names a cause, or returns a header that is
 * safe to act on. */
#include <stdlib.h>
#include <string.h>

#include "cli/fortran.h"
#include "cli/npy.h"
#include "cli/signatures.h"
#include "cli/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    /* The sanitizers watch these. */
    find_signature(data, size);
    text_encoding(data, size);
    looks_like_fortran((file_bytes){"input", (unsigned char *)data, size});
    npy_header header;
    if (!npy_parse(data, size, &header)) {
        if (!header.error[0] || !memchr(header.error, '\0', sizeof header.error))
            abort();
        return 0;
    }
    const size_t key_size = vqsort_type_size(header.type);
    if (!npy_has_magic(data, size) || header.data_offset > size || key_size == 0 ||
        header.count > SIZE_MAX / key_size)
        abort();
    /* The keys that follow play no part. */
    npy_header again;
    if (!npy_parse(data, header.data_offset, &again) || again.type != header.type ||
        again.count != header.count)
        abort();
    return 0;
}
