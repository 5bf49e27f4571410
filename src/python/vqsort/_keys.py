"""The calls that move keys."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, SupportsIndex, cast

import numpy as np
from numpy import ndarray
from numpy.typing import ArrayLike

from . import _core
from ._arguments import along, flag, is_stable, ranks_of, refuse_fields, writable
from ._containers import by_numpy, keys_of, movable, own_order_error
from ._indices import argpartition, argsort, first_indices
from ._known import Array, inherits
from ._overlap import overlaps_itself, rows_overlap
from ._pandas import values_of
from ._rows import LONG_DOUBLE, code_of, dense, is_dense, owns_its_bytes, to_last

# Rows that are not dense are copied so many bytes at a time, which keeps 128 threads busy.
_SLAB_BYTES = 64 * 1024 * 1024


def _slabs(rows: Array) -> Iterator[Array]:
    pending = [rows]
    while pending:
        rows = pending.pop()
        if rows.ndim == 1 or rows.nbytes <= _SLAB_BYTES:
            yield rows
        elif len(rows) == 1:
            pending.append(rows[0])
        else:
            step = max(_SLAB_BYTES * len(rows) // rows.nbytes, 1)
            pending += [rows[first : first + step] for first in range(0, len(rows), step)]


def _settle(
    a: Array, axis: int, ranks: bytes | None, stable: bool, descending: bool, threads: int | None
) -> None:
    """Sorts along the axis, or gives only these ranks their keys."""
    code, rows = code_of(a.dtype), a if axis == a.ndim - 1 else to_last(a, axis)
    descending = descending is not False and flag(descending)
    if code == LONG_DOUBLE:
        order = first_indices(a, axis, a.shape[axis], descending, threads)
        a[...] = np.take_along_axis(a, order, axis)
    elif not is_dense(rows):
        for slab in _slabs(rows) if rows.nbytes > _SLAB_BYTES else (rows,):
            copy = dense(slab)
            _settle(copy, copy.ndim - 1, ranks, stable, descending, threads)
            if copy is not slab:
                slab[...] = copy
    elif ranks is None:
        _core.sort(rows, code, rows.shape[-1], stable, descending, threads)
    else:
        _core.partition(rows, code, rows.shape[-1], ranks, descending, threads)


def _copy_of_other(
    a: Any,
    kth: tuple[ArrayLike, ...],
    axis: SupportsIndex | None,
    kind: Any,
    order: None,
    descending: bool,
    threads: int | None,
) -> Array:
    """Sorts what is not exactly a NumPy array, or partitions it if `kth` holds an argument."""
    keys = keys_of(a)
    if keys is None:
        theirs: Any = np.partition if kth else np.sort
        return cast(Array, by_numpy(theirs, a, flag(descending), *kth, axis, kind, order))
    if keys.are_proxies:
        ours: Any = argpartition if kth else argsort
        indices = ours(keys.plain, *kth, axis, kind, order, descending=descending, threads=threads)
        return cast(Array, values_of(keys.values)[indices])
    copy, axis = along(keys.values, axis)
    refuse_fields(order, copy)
    ranks = ranks_of(kth[0], kind, copy, axis) if kth else None
    copy = copy.copy("K")
    _settle(np.asarray(copy), axis, ranks, kind == "stable", descending, threads)
    return copy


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
    if type(a) is not ndarray:
        kind = "stable" if is_stable(kind, stable) else None
        return _copy_of_other(a, (), axis, kind, order, descending, threads)
    a, axis = along(a, axis)
    if order is not None:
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
    plain, axis = along(writable(a), axis)
    if not plain.flags.forc and overlaps_itself(plain):
        raise TypeError("a view that overlaps itself cannot be sorted in place; copy() it first")
    if plain is not a and keys_of(a) is None:
        kind = "stable" if is_stable(kind, stable) else None
        by_numpy(type(a).sort, a, flag(descending), axis=axis, kind=kind, order=order)
        return
    if order is not None:
        refuse_fields(order, plain)
    _settle(plain, axis, None, is_stable(kind, stable), descending, threads)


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
    if type(a) is not ndarray:
        return _copy_of_other(a, (kth,), axis, kind, order, descending, threads)
    a, axis = along(a, axis)
    if order is not None:
        refuse_fields(order, a)
    ranks = ranks_of(kth, kind, a, axis)
    a = a.copy("K")
    _settle(a, axis, ranks, False, descending, threads)
    return a


def _gather(moved: list[Array], order: Array) -> None:
    if rows_overlap(tuple(moved)):
        raise TypeError(
            "arrays whose different rows share memory cannot be sorted in place; copy() them first"
        )
    # All are read before any is written, so they may be views of each other.
    pairs, written = [(a, a[order]) for a in moved], 0
    try:
        for a, gathered in pairs:
            a[:] = gathered
            written += 1
    except Exception:
        # A subclass may refuse the assignment.
        for a, gathered in pairs[:written]:
            a[order] = gathered
        raise


def sort_by_key(
    keys: Array, *arrays: Array, descending: bool = False, threads: int | None = 0
) -> None:
    """Sorts a vector of keys stably and in place, and the first axis of each array with it."""
    plain = writable(keys)
    if plain.ndim != 1:
        raise ValueError(f"keys must have one dimension, not {plain.ndim}")
    n, moved, as_bytes = len(plain), [plain], plain.flags.c_contiguous
    for given in arrays:
        a = writable(given)
        if not a.ndim or len(a) != n:
            raise ValueError(f"an array of shape {a.shape} cannot follow {n} keys")
        if a is not given:
            a = movable(given)
            as_bytes = as_bytes and type(a) is ndarray
        moved.append(a)
        as_bytes = as_bytes and a.flags.c_contiguous and owns_its_bytes(a.dtype)
    if plain is keys:
        order = first_indices(plain, 0, n, descending, threads)
    elif inherits(keys, ndarray, ("sort",)):
        moved[0] = movable(keys)
        as_bytes = as_bytes and type(moved[0]) is ndarray and owns_its_bytes(plain.dtype)
        order = np.array(argsort(keys, descending=descending, threads=threads), np.intp)
    else:
        raise own_order_error(keys, "move other arrays with it")
    if not (as_bytes and _core.permute(tuple(moved), order, threads)):
        _gather(moved, order)
