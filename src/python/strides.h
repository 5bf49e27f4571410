/* Quick proofs that strided views can be changed in place. False says only that there is none. */
#ifndef PYTHON_STRIDES_H
#define PYTHON_STRIDES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uintptr_t start; /* the address of the first element */
    size_t item_size;
    int ndim;
    const ptrdiff_t *shape, *strides;
    uintptr_t low, high; /* the bounds of its bytes, which rows_lie_apart works out */
} view;

/* Whether each axis steps over all smaller ones, as in any slice. Repeating axes do no harm. */
bool strides_nest(const view *v);

/* Whether the views' rows, of which each has as many, can all be moved alike. Reorders the list. */
bool rows_lie_apart(view *views, size_t count);

#endif
