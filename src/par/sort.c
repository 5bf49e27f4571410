/* The route of a sort. */
#include "par/sort.h"

bool vqsort_survey(const job *work, survey *look) {
    enum { MIN_SURVEYED = 64 };
    *look = (survey){0};
    if (work->n <
        max_size(min_size(vqsort_tuning.min_presorted, vqsort_tuning.min_counting), MIN_SURVEYED))
        return false;
    work->kernels->survey(&work->array, work->n, look);
    return true;
}

static bool takes_shortcut(member *self, job *work) {
    const bool opaque = work->array.form == LAYOUT_OPAQUE,
               bytes = !opaque && work->array.width == 1;
    if (work->array.inlined && !self->thread.team)
        return false; /* its own sort looks for order faster */
    if ((opaque || (!bytes && work->n >= vqsort_tuning.min_presorted)) &&
        vqsort_team_is_sorted(self, work))
        return true;
    /* The other shortcuts sort all keys, which takes longer than a selection. */
    if (opaque || (!bytes && !job_wants_most(work)))
        return false;
    survey look = {0};
    const bool surveyed = !bytes && vqsort_survey(work, &look);
    work->few_values = surveyed && has_few_values(&look);
    if (surveyed && work->n >= vqsort_tuning.min_presorted &&
        vqsort_try_presorted(self, work, &look))
        return true;
    return vqsort_try_counting(self, work, &look);
}

void vqsort_team_sort(member *self, const job *work) {
    job routed = *work;
    if (work->n > 1 && work->want_begin < work->want_end && !takes_shortcut(self, &routed))
        vqsort_samplesort(self, &routed);
}
