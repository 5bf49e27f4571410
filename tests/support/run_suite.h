#ifndef TESTS_RUN_SUITE_H
#define TESTS_RUN_SUITE_H

#include <check.h>

/* Each test program defines this; run_suite.c has its main. */
void add_tests(TCase *tests);

#endif
