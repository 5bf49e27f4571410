#include "par/sort.h"

void vqsort_team_sort(team t, const job *work) {
    if (work->n < 2 || work->want_begin == work->want_end)
        vqsort_barrier(t);
    else if (!vqsort_try_presorted(t, work) && !vqsort_try_counting(t, work))
        vqsort_samplesort(t, work);
}
