/* What the tests of vqsort.hpp share. They use only what is installed. */
#ifndef TESTS_CPP_COMMON_HPP
#define TESTS_CPP_COMMON_HPP

#include <vqsort.hpp>

#include <check.h>
#undef fail // a name that streams have too

template <class Error, class Call> bool throws(Call call) {
    try {
        call();
    } catch (const Error &) {
        return true;
    }
    return false;
}

/* Returns the exit status. */
inline int run_tests(const char *name, std::initializer_list<const TTest *> list) {
    Suite *suite = suite_create(name);
    TCase *tests = tcase_create("all");
    for (const TTest *test : list)
        tcase_add_test(tests, test);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_set_fork_status(runner, CK_NOFORK);
    srunner_run_all(runner, CK_ENV);
    const int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures != 0;
}

#endif
