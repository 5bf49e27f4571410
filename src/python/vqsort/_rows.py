"""Arrays as the library takes them: dense rows of keys in the machine's byte order."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _core
from ._arguments import Array

# vqsort_type of vqsort.h, by NumPy's kind and size.
_TYPES = {
    **{"b1": 1, "i1": 0, "u1": 1, "i2": 2, "u2": 3, "i4": 4, "u4": 5, "i8": 6, "u8": 7},
    **{"f2": 10, "f4": 12, "f8": 13},
}
HAS_MISSING = 16  # as in module.c
WITH_MISSING = _TYPES["i8"] + HAS_MISSING
LONG_DOUBLE = -1


def _code(dtype: np.dtype[Any]) -> int:
    return WITH_MISSING if dtype.kind in "mM" else _TYPES.get(dtype.str[1:], LONG_DOUBLE)


_CODES = {c: _code(np.dtype(c)) for c in "?bBhHiIlLqQefdgmM"}
# Of the dtypes that need no conversion. One look-up is all that a short call can afford.
_NATIVE_CODES = {np.dtype(c): _CODES[c] for c in "?bBhHiIlLqQefd"}


def code_of(a: Array) -> int:
    try:
        return _CODES[a.dtype.char]
    except KeyError:
        raise TypeError(
            f"vqsort sorts real numbers, booleans, dates and durations, not {a.dtype}"
        ) from None


def to_last(a: Array, axis: int) -> Array:
    """A view with this axis and the last exchanged."""
    return a if axis == a.ndim - 1 else a.swapaxes(axis, -1)


def is_dense(a: Array) -> bool:
    flags = a.flags
    return flags.c_contiguous and flags.aligned and a.dtype.isnative


def dense(a: Array) -> Array:
    return a if is_dense(a) else np.array(a, a.dtype.newbyteorder("="), order="C")


def readable_keys(a: Array, axis: int, threads: int | None) -> tuple[Array, int]:
    """Dense rows that have the order and the ties of `a` along the axis, and their code."""
    code, flags = _NATIVE_CODES.get(a.dtype), a.flags
    if code is not None and flags.c_contiguous and flags.aligned and axis == a.ndim - 1:
        return a, code
    code = code_of(a)
    rows = dense(to_last(a, axis))
    if code != LONG_DOUBLE:
        return rows, code
    ranks = np.empty(rows.shape, np.int64)
    _core.rank(rows, ranks, threads)
    return ranks, WITH_MISSING
