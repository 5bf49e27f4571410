/* The virtual machine's only program. As process 1, `init MACHINE` runs that machine's scenarios
 * and powers off; `init MACHINE NAME` runs one. */
#include <stdio.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "scenarios.h"
#include "seq/tuning.h"
#include "witness.h"

/* By exec, since OpenMP reads its variables when the program is loaded. */
static bool passes(const scenario *s) {
    printf("%s\n", s->name);
    const pid_t child = fork();
    if (child == 0) {
        const char *const environment[] = {"OMP_WAIT_POLICY=passive", s->environment, NULL};
        execle("/init", "init", s->machine, s->name, NULL, environment);
        _exit(1);
    }
    int status = -1;
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
        printf("FAILED, with wait status %d\n", status);
    return status == 0;
}

static void run_machine(const char *machine) {
    REQUIRE(mount("proc", "/proc", "proc", 0, NULL) == 0);
    REQUIRE(mount("sysfs", "/sys", "sysfs", 0, NULL) == 0);
    REQUIRE(mount("cgroup2", "/sys/fs/cgroup", "cgroup2", 0, NULL) == 0);
    int ran = 0, passed = 0;
    for (const scenario *s = scenarios; s->name; s++) {
        if (strcmp(s->machine, machine) == 0) {
            ran++;
            passed += passes(s);
        }
    }
    printf("%s: %d of %d scenarios\n", ran && passed == ran ? "ALL PASSED" : "FAILED", passed, ran);
    tcdrain(STDOUT_FILENO);
    reboot(RB_POWER_OFF);
}

int main(int argc, char **argv) {
    if (getpid() == 1 && argc == 2)
        run_machine(argv[1]);
    /* The scenarios change cgroups, so they are kept from running anywhere else. */
    REQUIRE(argc == 3 && getppid() == 1);
    /* So that an array small enough to emulate takes the path of a large one. */
    vqsort_tuning.cache_bytes = (size_t)64 * 1024;
    const scenario *s = scenarios;
    while (s->name && strcmp(s->name, argv[2]) != 0)
        s++;
    if (s->name)
        s->run();
    return !s->name;
}
