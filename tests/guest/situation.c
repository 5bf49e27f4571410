#include "situation.h"

#include <check.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "seq/tuning.h"

void use_small_tuning(void) {
    vqsort_tuning.block_bytes = 64;
    vqsort_tuning.cache_bytes = 256;
    vqsort_tuning.min_stripe_bytes = 32;
    vqsort_tuning.min_presorted = 64;
    vqsort_tuning.min_counting = SIZE_MAX;
}

vqsort_options small_options(int threads) {
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = threads;
    options.base_case = 64;
    return options;
}

outcome run_small(shape kind, int threads) {
    return run_every_call(FEW_KEYS, kind, small_options(threads));
}

void expect_threads(outcome result, int least, int most) {
    ck_assert_msg(!result.wrong, "wrong result from %s", result.wrong);
    ck_assert_int_ge(result.least_threads, least);
    ck_assert_int_le(result.most_threads, most);
}

void on_new_thread(void *(*body)(void *), void *argument, size_t stack_bytes) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    if (stack_bytes)
        ck_assert_int_eq(pthread_attr_setstacksize(&attributes, stack_bytes), 0);
    pthread_t thread;
    const int error = pthread_create(&thread, &attributes, body, argument);
    if (!error)
        pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    ck_assert_int_eq(error, 0);
}

bool holds_in_child(bool (*body)(void)) {
    const pid_t child = fork();
    if (child == 0)
        _exit(!body());
    int status = -1;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

size_t process_status(const char *field) {
    FILE *file = fopen("/proc/self/status", "r");
    char line[256];
    size_t value = 0;
    while (file && fgets(line, sizeof line, file)) {
        if (strncmp(line, field, strlen(field)) == 0)
            value = strtoul(line + strlen(field), NULL, 10);
    }
    if (!file || fclose(file) != 0 || value == 0)
        abort();
    return value;
}

bool threads_come_to(size_t count) {
    for (int tries = 0; tries < 10000 && process_status("Threads:") != count; tries++)
        usleep(1000);
    return process_status("Threads:") == count;
}
