/* Assertions for the programs that do without Check. */
#ifndef TESTS_GUEST_REQUIRE_H
#define TESTS_GUEST_REQUIRE_H

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define REQUIRE(condition) ((condition) ? (void)0 : fail(#condition))

static inline _Noreturn void fail(const char *text) {
    fprintf(stderr, "failed: %s\n", text);
    _exit(1);
}

#endif
