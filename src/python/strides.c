#include "strides.h"

#include <stdlib.h>

static size_t step_of(const view *v, int axis) {
    return v->strides[axis] < 0 ? 0 - (size_t)v->strides[axis] : (size_t)v->strides[axis];
}

/* From the first element of an axis to its last. */
static size_t reach_of(const view *v, int axis) {
    return step_of(v, axis) * (size_t)(v->shape[axis] - 1);
}

static bool is_empty(const view *v) {
    for (int axis = 0; axis < v->ndim; axis++) {
        if (v->shape[axis] == 0)
            return true;
    }
    return v->item_size == 0;
}

bool strides_nest(const view *v) {
    for (int axis = 0; axis < v->ndim; axis++) {
        if (reach_of(v, axis) == 0)
            continue;
        size_t extent = v->item_size;
        for (int other = 0; other < v->ndim; other++)
            extent +=
                other != axis && step_of(v, other) <= step_of(v, axis) ? reach_of(v, other) : 0;
        if (step_of(v, axis) < extent)
            return is_empty(v);
    }
    return true;
}

/* Whether an address alone tells the row, as in the columns or the fields of one table. The views
 * ascend by their lowest byte. */
static bool are_columns(const view *views, size_t count) {
    const size_t step = step_of(views, 0), period = step * (size_t)views->shape[0];
    for (const view *v = views; v < views + count; v++) {
        if (period == 0 || v->strides[0] != views->strides[0])
            return false;
        size_t end = (v->low - views->low) % period + v->item_size;
        for (int axis = 1; axis < v->ndim; axis++)
            end += step_of(v, axis) % period ? reach_of(v, axis) : 0;
        if (end > step)
            return false;
    }
    return true;
}

static int compare_lows(const void *a, const void *b) {
    const uintptr_t x = ((const view *)a)->low, y = ((const view *)b)->low;
    return (x > y) - (x < y);
}

bool rows_lie_apart(view *views, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        view v = views[i];
        if (is_empty(&v) || v.ndim == 0 || v.shape[0] == 1)
            continue;
        v.low = v.start;
        v.high = v.start + v.item_size;
        for (int axis = 0; axis < v.ndim; axis++) {
            v.low -= v.strides[axis] < 0 ? reach_of(&v, axis) : 0;
            v.high += v.strides[axis] > 0 ? reach_of(&v, axis) : 0;
        }
        views[kept++] = v;
    }
    qsort(views, kept, sizeof *views, compare_lows);
    for (size_t first = 0, end = 0; first < kept; first = end) {
        for (uintptr_t high = views[end++].high; end < kept && views[end].low < high; end++)
            high = views[end].high > high ? views[end].high : high;
        if (!(end - first == 1 && strides_nest(&views[first])) &&
            !are_columns(&views[first], end - first))
            return false;
    }
    return true;
}
