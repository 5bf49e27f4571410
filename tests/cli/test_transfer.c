/* No read or write exceeds INT_MAX bytes. The calls are counted here, and move nothing. */
#include <limits.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "run_suite.h"

static size_t moved;

static ssize_t count_call(int fd, const void *bytes, size_t size) {
    (void)fd, (void)bytes;
    ck_assert_uint_le(size, INT_MAX);
    moved += size;
    return (ssize_t)size;
}

#define read count_call
#define write count_call
#include "cli/transfer.c" // NOLINT(bugprone-suspicious-include)

START_TEST(calls_stay_below_int_max) {
    const size_t size = (size_t)INT_MAX + 2;
    void *bytes = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (bytes == MAP_FAILED) {
        puts("Skipped: there is no room for 2 GiB of addresses");
        return;
    }
    ck_assert(write_all(STDOUT_FILENO, bytes, size));
    ck_assert_uint_eq(moved, size);
    ck_assert_int_gt(read_some(STDIN_FILENO, bytes, size), 0);
    munmap(bytes, size);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, calls_stay_below_int_max);
}
