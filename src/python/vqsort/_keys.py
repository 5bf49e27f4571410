"""The calls that move keys."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Array, along, is_stable, ranks_of, refuse_fields, writable
from ._indices import first_indices
from ._rows import LONG_DOUBLE, code_of, dense, is_dense, to_last

# Rows that are not dense are copied so many bytes at a time, which keeps 128 threads busy.
_SLAB_BYTES = 64 * 1024 * 1024


def _slabs(rows: Array) -> Iterator[Array]:
    if rows.ndim == 1 or rows.nbytes <= _SLAB_BYTES:
        yield rows
    elif len(rows) == 1:
        yield from _slabs(rows[0])
    else:
        step = max(_SLAB_BYTES * len(rows) // rows.nbytes, 1)
        for first in range(0, len(rows), step):
            yield from _slabs(rows[first : first + step])


def _settle(
    a: Array, axis: int, ranks: Array | None, stable: bool, descending: bool, threads: int | None
) -> None:
    """Sorts along the axis, or gives only these ranks their keys."""
    code, rows = code_of(a), to_last(a, axis)
    if code == LONG_DOUBLE:
        order = first_indices(a, axis, a.shape[axis], descending, threads)
        a[...] = np.take_along_axis(a, order, axis)
    elif not is_dense(rows):
        for slab in _slabs(np.asarray(rows)):
            copy = dense(slab)
            _settle(copy, copy.ndim - 1, ranks, stable, descending, threads)
            if copy is not slab:
                slab[...] = copy
    elif ranks is None:
        _core.sort(rows, code, rows.shape[-1], stable, descending, threads)
    else:
        _core.partition(rows, code, rows.shape[-1], ranks, descending, threads)


def sort(
    a: ArrayLike,
    axis: SupportsIndex | None = -1,
    kind: str | None = None,
    order: None = None,
    *,
    stable: bool | None = None,
    descending: bool = False,
    threads: int | None = 0,
) -> Array:
    """A copy of `a`, sorted along an axis, or flattened and sorted if that is None."""
    a, axis = along(a, axis)
    refuse_fields(order, a)
    a = a.copy("K")
    _settle(a, axis, None, is_stable(kind, stable), descending, threads)
    return a


def sort_inplace(
    a: Array,
    axis: SupportsIndex = -1,
    kind: str | None = None,
    order: None = None,
    *,
    stable: bool | None = None,
    descending: bool = False,
    threads: int | None = 0,
) -> None:
    """Sorts `a` along an axis, as `a.sort()` does. Contiguous rows are not copied."""
    if axis is None:
        raise TypeError("sort_inplace needs an axis; sort() can flatten")
    a, axis = along(writable(a), axis)
    refuse_fields(order, a)
    _settle(a, axis, None, is_stable(kind, stable), descending, threads)


def partition(
    a: ArrayLike,
    kth: ArrayLike,
    axis: SupportsIndex | None = -1,
    kind: str = "introselect",
    order: None = None,
    *,
    descending: bool = False,
    threads: int | None = 0,
) -> Array:
    """A copy of `a` that has at each `kth` the key of that rank, and the others on their sides."""
    a, axis = along(a, axis)
    refuse_fields(order, a)
    ranks = np.array(ranks_of(kth, kind, a, axis), np.intp)
    a = a.copy("K")
    _settle(a, axis, ranks, False, descending, threads)
    return a


def _owns_its_bytes(dtype: np.dtype[Any]) -> bool:
    """In a view of some fields, the gaps hold the others."""
    if dtype.names is None:
        return not dtype.hasobject
    fields = [dtype[name] for name in dtype.names]
    is_packed = sum(field.itemsize for field in fields) == dtype.itemsize
    return is_packed and all(_owns_its_bytes(field.base) for field in fields)


def sort_by_key(
    keys: Array, *arrays: Array, descending: bool = False, threads: int | None = 0
) -> None:
    """Sorts a vector of keys stably and in place, and the first axis of each array with it."""
    keys = writable(keys)
    if keys.ndim != 1:
        raise ValueError(f"keys must have one dimension, not {keys.ndim}")
    n, moved, as_bytes = len(keys), [keys], keys.flags.c_contiguous
    for a in arrays:
        a = writable(a)
        if not a.ndim or len(a) != n:
            raise ValueError(f"an array of shape {a.shape} cannot follow {n} keys")
        moved.append(a)
        as_bytes = as_bytes and a.flags.c_contiguous and _owns_its_bytes(a.dtype)
    order = first_indices(keys, 0, n, descending, threads)
    if not (as_bytes and _core.permute(tuple(moved), order, threads)):
        # All are read before any is written, so they may be views of each other.
        for a, gathered in zip(moved, [a[order] for a in moved]):
            a[...] = gathered
