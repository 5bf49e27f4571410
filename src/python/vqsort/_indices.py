"""The calls that only read their keys."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import Array, along, as_array, is_stable, ranks_of, refuse_fields
from ._rows import WITH_MISSING, readable_keys, to_last

Indices = NDArray[np.intp]
_INDEX = np.dtype(np.intp)
_BYTES = [bytes([i]) for i in range(WITH_MISSING + 1)]


def first_indices(a: Array, axis: int, k: int, descending: bool, threads: int | None) -> Indices:
    rows, code = readable_keys(a, axis, threads)
    shape = rows.shape
    out = np.empty(k if len(shape) == 1 else (*shape[:-1], k), _INDEX)
    _core.order((rows,), _BYTES[code], b"\1" if descending else b"\0", shape[-1], k, out, threads)
    return to_last(out, axis)


def _like(a: Array, indices: Indices) -> Indices:
    return indices if type(a) is np.ndarray else indices.view(type(a))


def argsort(
    a: ArrayLike,
    axis: SupportsIndex | None = -1,
    kind: str | None = None,
    order: None = None,
    *,
    stable: bool | None = None,
    descending: bool = False,
    threads: int | None = 0,
) -> Indices:
    """The indices that sort `a` along an axis. Ties keep their order, whatever `kind` is."""
    a, axis = along(a, axis, True)
    if kind is not None or order is not None:
        is_stable(kind, stable)
        refuse_fields(order, a)
    return _like(a, first_indices(a, axis, a.shape[axis], descending, threads))


def argpartition(
    a: ArrayLike,
    kth: ArrayLike,
    axis: SupportsIndex | None = -1,
    kind: str = "introselect",
    order: None = None,
    *,
    descending: bool = False,
    threads: int | None = 0,
) -> Indices:
    """Indices that have at each `kth` what `argsort` has there, and its others on their sides."""
    a, axis = along(a, axis, True)
    refuse_fields(order, a)
    ranks = ranks_of(kth, kind, a, axis)
    length = a.shape[axis]
    if len(ranks) != 1:
        return _like(a, first_indices(a, axis, length, descending, threads))
    rows, code = readable_keys(a, axis, threads)
    out = np.empty(rows.shape, _INDEX)
    _core.argpartition(rows, code, length, ranks[0], out, descending, threads)
    return _like(a, to_last(out, axis))


def top_k(
    a: ArrayLike,
    k: SupportsIndex,
    axis: SupportsIndex | None = -1,
    *,
    descending: bool = True,
    threads: int | None = 0,
) -> tuple[Array, Indices]:
    """The k largest values and their indices, in order; without `descending`, the smallest."""
    a, axis = along(a, axis)
    k = operator.index(k)
    if not 0 <= k <= a.shape[axis]:
        raise ValueError(f"k(={k}) out of bounds ({a.shape[axis]})")
    indices = first_indices(a, axis, k, descending, threads)
    return a[indices] if a.ndim == 1 else np.take_along_axis(a, indices, axis), indices


def _without_missing(rows: Array, code: int) -> tuple[Array, int]:
    """Signed keys as unsigned ones: the library takes the least key for missing in all or none."""
    if rows.dtype.kind != "i" or code == WITH_MISSING:
        return rows, code
    return rows ^ rows.dtype.type(np.iinfo(rows.dtype).min), code + 1


def _directions(descending: bool | Sequence[bool], count: int) -> bytes:
    """A byte for each key, the last first."""
    flags = np.asarray(descending, bool)
    if flags.ndim and flags.shape != (count,):
        raise ValueError(f"descending has {flags.size} entries for {count} keys")
    return np.broadcast_to(flags, count)[::-1].tobytes()


def lexsort(
    keys: ArrayLike | Sequence[ArrayLike],
    axis: SupportsIndex = -1,
    *,
    descending: bool | Sequence[bool] = False,
    threads: int | None = 0,
) -> Any:
    """The stable order by several keys, the last first. `descending` may have a flag for each."""
    if type(keys) is not tuple and type(keys) is not list:
        keys = list(keys)  # type: ignore[arg-type]
    count = len(keys)
    if not count:
        raise TypeError("need sequence of keys with len > 0 in lexsort")
    directions = bytes(count) if descending is False else _directions(descending, count)
    columns: tuple[Array, ...] = ()
    codes, shape, axis = b"", None, operator.index(axis)
    for key in keys:
        if type(key) is not np.ndarray:
            key = as_array(key)
        if shape is None:
            shape, axis = key.shape, along(key, axis, True)[1]
        elif key.shape != shape:
            raise ValueError("all keys need to be the same shape")
        rows, code = readable_keys(key if shape else key.ravel(), axis, threads)
        columns, codes = (rows,) + columns, _BYTES[code] + codes
    if WITH_MISSING in codes:
        pairs = list(map(_without_missing, columns, codes))
        columns, codes = tuple(pair[0] for pair in pairs), bytes(pair[1] for pair in pairs)
    out = np.empty(rows.shape, _INDEX)
    length = rows.shape[-1]
    _core.order(columns, codes, directions, length, length, out, threads)
    return to_last(out, axis) if shape else out[0]
