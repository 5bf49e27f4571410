#include "par/machine/text_file.h"

#include <ctype.h>
#include <stdlib.h>

#ifdef __linux__

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

void vqsort_read_text(const char *folder, const char *name, char *text, size_t size) {
    char path[PATH_BYTES + 32];
    const int file = snprintf(path, sizeof path, "%s/%s", folder, name) < (int)sizeof path
                         ? open(path, O_RDONLY | O_CLOEXEC)
                         : -1;
    const ssize_t length = file < 0 ? 0 : read(file, text, size - 1);
    text[length > 0 ? length : 0] = '\0';
    if (file >= 0)
        close(file);
}

#else

void vqsort_read_text(const char *folder, const char *name, char *text, size_t size) {
    (void)folder, (void)name, (void)size;
    text[0] = '\0';
}

#endif

size_t vqsort_count_listed(const char *folder, const char *name) {
    char text[256];
    vqsort_read_text(folder, name, text, sizeof text);
    size_t count = 0;
    for (char *rest = text; isdigit((unsigned char)*rest); rest += *rest == ',') {
        const size_t first = strtoul(rest, &rest, 10);
        count += (*rest == '-' ? strtoul(rest + 1, &rest, 10) : first) - first + 1;
    }
    return count ? count : 1;
}
