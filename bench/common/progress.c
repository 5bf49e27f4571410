#include "common/progress.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/fail.h"
#include "common/timing.h"

static bool on_screen;

void progress(const char *format, ...) {
    static double next_line;
    char text[80]; /* a line that wraps cannot be replaced */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments); // NOLINT(clang-analyzer-valist.Uninitialized)
    va_end(arguments);
    if (isatty(STDERR_FILENO)) {
        fprintf(stderr, "\r%s\033[K", text);
        on_screen = true;
        before_failure = progress_clear;
    } else if (seconds_now() >= next_line) {
        fprintf(stderr, "%s\n", text);
        next_line = seconds_now() + 5;
    }
}

void progress_clear(void) {
    if (on_screen)
        fputs("\r\033[K", stderr);
    on_screen = false;
}
