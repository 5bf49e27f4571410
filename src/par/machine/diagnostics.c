#include "par/machine/diagnostics.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_new(const char *text) {
    /* More than the library has. */
    enum { MAX_TEXTS = 32 };
    static const char *_Atomic printed[MAX_TEXTS];
    for (size_t i = 0; i < MAX_TEXTS; i++) {
        const char *seen = NULL;
        if (atomic_compare_exchange_strong(&printed[i], &seen, text) || seen == text)
            return seen == NULL;
    }
    return false;
}

void vqsort_log(log_level level, const char *subject, const char *text) {
    const char *verbose = getenv("VQSORT_VERBOSE");
    const bool wanted = verbose && *verbose ? strcmp(verbose, "0") != 0 : level == LOG_WARNING;
    if (!wanted || !is_new(text))
        return;
    /* In one piece, as other ranks share the stream. */
    char line[1024];
    snprintf(line, sizeof line, "vqsort: %s: %s\n", subject, text);
    fputs(line, stderr);
}
