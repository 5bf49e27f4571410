/* A caller in C or C++. Usage: app THREADS, the number that must take part when two are asked for.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <vqsort.h>

enum { N = 1 << 19 };

int main(int argc, char **argv) {
    static long keys[N];
    for (size_t i = 0; i < N; i++)
        keys[i] = (long)(i * 40503 % N); /* an odd factor permutes */
    vqsort_stats stats = VQSORT_STATS_INIT;
    vqsort_options options = VQSORT_OPTIONS_INIT;
    options.threads = 2;
    options.stats = &stats;
    bool right = vqsort_keys(keys, N, &options) == VQSORT_OK;
    for (long i = 0; i < N; i++)
        right = right && keys[i] == i;
    if (right && argc == 2 && stats.threads == strtol(argv[1], NULL, 10) &&
        strcmp(vqsort_version(), VQSORT_VERSION) == 0)
        return EXIT_SUCCESS;
    fprintf(stderr, "%s, on %d threads of vqsort %s\n", right ? "sorted" : "not sorted",
            stats.threads, vqsort_version());
    return EXIT_FAILURE;
}
