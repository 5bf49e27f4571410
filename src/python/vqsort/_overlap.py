"""Finds views whose elements share memory, so that writing one would spoil another.

The strides of nearly all views prove that none do. In the others, every address is looked at.
"""

from __future__ import annotations

import numpy as np

from . import _core
from ._known import Array


def _addresses(a: Array) -> Array:
    addresses: Array = np.array(a.__array_interface__["data"][0], np.int64)
    for length, stride in zip(a.shape, a.strides):
        addresses = np.add.outer(addresses, np.arange(length, dtype=np.int64) * stride).ravel()
    return addresses


def overlaps_itself(a: Array) -> bool:
    """An axis that only repeats the others does not count."""
    if _core.strides_nest(a):
        return False
    a = a[tuple(slice(None if stride else 1) for stride in a.strides)]
    reach = sum(abs(stride) * (length - 1) for length, stride in zip(a.shape, a.strides))
    if a.nbytes > reach + a.itemsize:
        return True
    return bool(np.diff(np.sort(_addresses(a))).min() < a.itemsize)


def rows_overlap(given: tuple[Array, ...]) -> bool:
    """Whether moving the rows of all alike would write two values to one byte."""
    if _core.rows_lie_apart(given):
        return False
    arrays, n = [np.asarray(a) for a in given if a.nbytes], len(given[0])
    starts, sizes = np.concatenate([_addresses(a) for a in arrays]), [a.size for a in arrays]
    order = np.argsort(starts)
    ends = (starts + np.repeat([a.itemsize for a in arrays], sizes))[order]
    touches = starts[order[1:]] < np.maximum.accumulate(ends)[:-1]
    # Elements may touch within a row, if they go in step and so touch alike in every row.
    rows = np.concatenate([np.arange(n).repeat(size // n) for size in sizes])[order]
    steps = np.repeat([a.strides[0] for a in arrays], sizes)[order]
    return bool((touches & ((np.diff(rows) != 0) | (np.diff(steps) != 0))).any())
