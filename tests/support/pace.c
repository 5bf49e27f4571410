#include "pace.h"

#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t round_over = PTHREAD_COND_INITIALIZER;
static size_t team, paced_keys, keys_left, waiting, rounds;

void set_pace(int threads, size_t keys) {
    team = (size_t)threads;
    keys_left = paced_keys = keys;
    waiting = 0;
}

void keep_pace(const vqsort_event *event) {
    /* A halving's other events are of its whole range. */
    const bool is_piece = event->route == VQSORT_ROUTE_HALVING && event->count < paced_keys;
    if (!(event->phase == VQSORT_PHASE_CLASSIFICATION || is_piece) || !event->start)
        return;
    pthread_mutex_lock(&lock);
    const size_t round = rounds;
    keys_left = keys_left < (team - waiting) * event->count ? 0 : keys_left - event->count;
    if (keys_left == 0 || ++waiting == team) {
        waiting = 0;
        rounds++;
        pthread_cond_broadcast(&round_over);
    }
    while (rounds == round)
        pthread_cond_wait(&round_over, &lock);
    pthread_mutex_unlock(&lock);
}
