/* Usage: race [unordered]. Two threads copy to one place, with an OpenMP barrier between them or
 * without. ThreadSanitizer must tell the two apart, for memcpy too, which moves the blocks. */
#include <omp.h>
#include <stdatomic.h>
#include <string.h>

char place[256];

int main(int argc, char **argv) {
    _Atomic int turn = 0;
#pragma omp parallel num_threads(2)
    for (int thread = 0; thread < 2; thread++) {
        if (thread == omp_get_thread_num()) {
            /* Relaxed, so that the copies take turns without being ordered. */
            while (atomic_load_explicit(&turn, memory_order_relaxed) != thread)
                continue;
            memcpy(place, argv[0], strnlen(argv[0], sizeof place));
            atomic_store_explicit(&turn, 1, memory_order_relaxed);
        }
        if (argc == 1) {
#pragma omp barrier
        }
    }
    return 0;
}
