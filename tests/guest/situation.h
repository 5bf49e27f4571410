/* What the tests of the situations share. */
#ifndef TESTS_GUEST_SITUATION_H
#define TESTS_GUEST_SITUATION_H

#include "calls.h"

/* Above the size from which vqsort_parallel_<type> considers a team. */
enum { FEW_KEYS = 9001 };

/* Lowers the thresholds so that FEW_KEYS reach every phase, on up to 64 threads. */
void use_small_tuning(void);
/* To go with that. */
vqsort_options small_options(int threads);
outcome run_small(shape kind, int threads);

/* Asserts that every call was right, and ran on `least` to `most` threads. */
void expect_threads(outcome result, int least, int most);

/* Runs `body` on a new thread, with the default stack for 0, and waits for it. */
void on_new_thread(void *(*body)(void *), void *argument, size_t stack_bytes);
/* Whether `body` returns true in a forked child. */
bool holds_in_child(bool (*body)(void));
/* The number in a line of /proc/self/status, such as "Threads:". */
size_t process_status(const char *field);
/* Whether the process soon has so many threads. One that was joined may be listed a little longer.
 */
bool threads_come_to(size_t count);

#endif
