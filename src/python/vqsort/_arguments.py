"""NumPy's arguments, checked as NumPy checks them."""

from __future__ import annotations

from operator import index
from typing import Any, SupportsIndex

import numpy as np
from numpy import ndarray
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
_AxisError = getattr(np, "exceptions", np).AxisError


def as_array(a: ArrayLike) -> Array:
    """Callers skip this for a plain array: a short sort cannot afford the call."""
    if isinstance(a, np.ma.MaskedArray):
        raise TypeError("vqsort cannot sort masked arrays; use compressed() or filled()")
    return np.asanyarray(a)


def writable(a: Array) -> Array:
    """The plain array behind an argument that is changed in place."""
    if type(a) is not ndarray:
        if not isinstance(a, ndarray):
            raise TypeError(f"only a NumPy array can be sorted in place, not a {type(a).__name__}")
        a = np.asarray(as_array(a))
    if not a.flags.writeable:
        raise ValueError("a read-only array cannot be sorted in place")
    return a


def along(a: ArrayLike, axis: SupportsIndex | None, scalar: bool = False) -> tuple[Array, int]:
    """The array, flattened if there is no axis, and the axis from 0. `scalar` admits one."""
    if type(a) is not ndarray:
        a = as_array(a)
    if axis is None or (scalar and not a.ndim):
        a, axis = a.ravel(), -1 if axis is None else axis
    axis, ndim = index(axis), a.ndim
    if not -ndim <= axis < ndim:
        raise _AxisError(axis, ndim)
    return a, axis % ndim


def refuse_fields(order: object, a: Array) -> None:
    if order is not None and a.dtype.names is None:
        raise ValueError("Cannot specify order when the array has no fields.")


def is_stable(kind: str | None, stable: bool | None) -> bool:
    if kind is None:
        return bool(stable)
    if stable is not None:
        raise ValueError("`kind` and `stable` parameters can't be provided at the same time")
    if not isinstance(kind, str):
        raise TypeError(f"sort kind must be str, not {type(kind).__name__}")
    if kind[:1].lower() not in ("q", "h", "m", "s"):
        raise ValueError(
            f"sort kind must be quicksort, heapsort, mergesort or stable, not {kind!r}"
        )
    return kind[0] in "mMsS"


def ranks_of(kth: ArrayLike, kind: str, a: Array, axis: int) -> list[int]:
    if kind != "introselect":
        error = ValueError if isinstance(kind, str) else TypeError
        raise error(f"select kind must be 'introselect', not {kind!r}")
    length = a.shape[axis]
    if type(kth) is int and 0 <= kth < length:
        return [kth]
    given = np.asarray(kth)
    if given.dtype.kind == "b":
        raise ValueError("Booleans unacceptable as partition index")
    if given.dtype.kind not in "iu":
        raise TypeError("Partition index must be integer")
    if given.ndim > 1:
        raise ValueError("kth must have at most one dimension")
    ranks: list[int] = given.ravel().tolist() if a.size else []
    for rank in ranks:
        if not -length <= rank < length:
            raise ValueError(f"kth(={rank}) out of bounds ({length})")
    return [rank % length for rank in ranks]
