/* Preloaded in place of likwid's marker calls, which need hardware counters. It prints each region
 * that ends, and aborts on calls that likwid would refuse. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_open;
static _Thread_local char running[64];

void likwid_markerInit(void) {
    is_open = true;
}

int likwid_markerRegisterRegion(const char *region) {
    return is_open && region ? 0 : -1;
}

int likwid_markerStartRegion(const char *region) {
    if (!is_open || *running)
        abort();
    snprintf(running, sizeof running, "%s", region);
    return 0;
}

int likwid_markerStopRegion(const char *region) {
    if (!is_open || strcmp(running, region) != 0)
        abort();
    *running = '\0';
    fprintf(stderr, "region %s\n", region);
    return 0;
}

void likwid_markerClose(void) {
    is_open = false;
    fputs("closed\n", stderr);
}
