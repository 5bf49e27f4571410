/* Usage: every_call THREADS. Prints the most threads that a call ran on, if all were right. */
#include <stdio.h>
#include <stdlib.h>

#include "situation.h"

int main(int argc, char **argv) {
    if (argc != 2)
        return 2;
    use_small_tuning();
    const outcome result = run_small(SHAPE_CLUSTERED, (int)strtol(argv[1], NULL, 10));
    if (result.wrong)
        fprintf(stderr, "wrong result from %s\n", result.wrong);
    else
        printf("%d\n", result.most_threads);
    return result.wrong != NULL;
}
