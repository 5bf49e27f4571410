/* The route of a sort. */
#include "par/sort.h"

bool vqsort_team_survey(team t, const job *work, survey *look) {
    enum { MIN_SURVEYED = 64 };
    *look = (survey){0};
    if (work->n <
        max_size(min_size(vqsort_tuning.min_presorted, vqsort_tuning.min_counting), MIN_SURVEYED))
        return false;
    work->kernels->survey(&work->array, work->n, look);
    /* All threads see the same, as long as none has begun to move keys. */
    vqsort_barrier(t);
    return true;
}

static bool takes_shortcut(team t, job *work) {
    const bool opaque = work->array.form == LAYOUT_OPAQUE,
               bytes = !opaque && work->array.width == 1;
    if ((opaque || (!bytes && work->n >= vqsort_tuning.min_presorted)) &&
        vqsort_team_is_sorted(t, work))
        return true;
    /* The other shortcuts sort all keys, which takes longer than a selection. */
    if (opaque || (!bytes && !job_wants_most(work)))
        return false;
    survey look = {0};
    const bool surveyed = !bytes && vqsort_team_survey(t, work, &look);
    work->few_values = surveyed && has_few_values(&look);
    if (surveyed && work->n >= vqsort_tuning.min_presorted && vqsort_try_presorted(t, work, &look))
        return true;
    return vqsort_try_counting(t, work, &look);
}

void vqsort_team_sort(team t, const job *work) {
    job routed = *work;
    if (work->n < 2 || work->want_begin == work->want_end)
        vqsort_barrier(t);
    else if (!takes_shortcut(t, &routed))
        vqsort_samplesort(t, &routed);
}
