#include "check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_TESTS = 128 };

typedef struct {
    void (*run)(int);
    const char *name;
    int begin, end;
} loop_test;

struct test_list {
    loop_test tests[MAX_TESTS];
    int count, passed;
    void (*setup)(void), (*teardown)(void);
};

static struct test_list program;

void check_fail(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s:%d: ", file, line);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    _Exit(1);
}

void check_add(TCase *tests, void (*run)(int), const char *name, int begin, int end) {
    ck_assert(tests->count < MAX_TESTS);
    tests->tests[tests->count++] = (loop_test){run, name, begin, end};
}

Suite *suite_create(const char *name) {
    (void)name;
    return &program;
}

void suite_add_tcase(Suite *suite, TCase *tests) {
    ck_assert(suite == tests);
}

TCase *tcase_create(const char *name) {
    return suite_create(name);
}

/* CTest keeps the time. */
void tcase_set_timeout(TCase *tests, double seconds) {
    (void)tests, (void)seconds;
}

void tcase_add_checked_fixture(TCase *tests, void (*setup)(void), void (*teardown)(void)) {
    tests->setup = setup;
    tests->teardown = teardown;
}

SRunner *srunner_create(Suite *suite) {
    return suite;
}

void srunner_set_fork_status(SRunner *runner, int status) {
    (void)runner, (void)status;
}

void srunner_run_all(SRunner *runner, int verbosity) {
    (void)verbosity;
    for (const loop_test *test = runner->tests; test < runner->tests + runner->count; test++) {
        /* Ahead of the test, so that a crash has a name. */
        fprintf(stderr, "%s\n", test->name);
        for (int i = test->begin; i < test->end; i++, runner->passed++) {
            if (runner->setup)
                runner->setup();
            test->run(i);
            if (runner->teardown)
                runner->teardown();
        }
    }
}

/* A failure would have ended the program. */
int srunner_ntests_failed(SRunner *runner) {
    (void)runner;
    return 0;
}

int srunner_ntests_run(SRunner *runner) {
    return runner->passed;
}

void srunner_free(SRunner *runner) {
    (void)runner;
}
