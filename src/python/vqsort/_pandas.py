"""The exact order of pandas' columns. pandas is loaded already if one of them exists."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._known import Array, Keys, inherits

_LEAST = np.iinfo(np.int64).min
_NULLABLE = ("IntegerArray", "FloatingArray", "BooleanArray", "ArrowExtensionArray")


def _with_missing(values: Array, missing: Array) -> Array:
    """Keys in the order of the values, with NaN or NaT for the missing ones."""
    if not missing.any():
        return values
    if values.dtype.kind == "f":
        return np.where(missing, values.dtype.type("nan"), values)
    keys: Array = values.astype(np.int64)
    if values.dtype == np.uint64:
        keys ^= _LEAST
    keys[missing] = 0
    if keys.min() == _LEAST:
        # NaT is that integer. Ranks leave it free.
        keys = np.unique(keys, return_inverse=True)[1].astype(np.int64)
    keys[missing] = _LEAST
    return keys.view("m8[s]")


def rounds(converted: Array) -> bool:
    """Whether these floats may stand for integers that they cannot hold."""
    return bool((abs(converted) >= 2.0 ** (np.finfo(converted.dtype).nmant + 1)).any())


def values_of(a: Any) -> Any:
    """An extension array as NumPy converts it, if that gives its exact numbers; else itself."""
    categories = getattr(a, "categories", None)
    if categories is not None and not categories.is_monotonic_increasing:
        return a
    if getattr(a.dtype, "tz", None) is not None:
        return a
    converted = np.asarray(a)
    kind, own_kind = converted.dtype.kind, (a if categories is None else categories).dtype.kind
    if kind == "O" or (kind == "f" and own_kind != "f" and rounds(converted)):
        return a
    return converted


def unwrapped(a: Any, pandas: Any) -> Any:
    """The array in a Series or an Index. Anything else is returned as it is."""
    if isinstance(a, pandas.DataFrame):
        if not all(isinstance(dtype, np.dtype) for dtype in a.dtypes):
            raise TypeError(
                "vqsort cannot sort a DataFrame with pandas' own dtypes as one array;"
                " pass its columns one at a time, or convert it with to_numpy(dtype)"
            )
    elif isinstance(a, pandas.Index) or inherits(a, pandas.Series, ("argsort",)):
        return np.asarray(a) if isinstance(a.dtype, np.dtype) else a.array
    return a


def keys_of(a: Any, pandas: Any) -> Keys | None:
    """None unless `a` is an extension array whose order is known."""

    def is_one_of(*names: str) -> bool:
        return any(type(a) is vars(pandas.arrays).get(name) for name in names)

    if type(a) is pandas.Categorical and (a.ordered or a.categories.is_monotonic_increasing):
        return Keys(_with_missing(a.codes, a.codes < 0), a, True)
    if is_one_of(*_NULLABLE) and a.dtype.numpy_dtype.kind in "biuf":
        dtype = a.dtype.numpy_dtype
        values = np.asarray(a.fillna(dtype.type(0).item()).to_numpy(dtype))
        return Keys(_with_missing(values, np.asarray(a.isna())), a, True)
    if is_one_of("ArrowExtensionArray") and a.dtype.kind in "mM":
        return Keys(np.asarray(a.__arrow_array__()), a, True)
    if is_one_of("DatetimeArray") and a.tz is not None:
        return Keys(np.asarray(a.tz_convert(None)), a, True)
    if is_one_of("DatetimeArray", "TimedeltaArray", "NumpyExtensionArray", "PandasArray"):
        return Keys(np.asarray(a), np.asarray(a))
    return None
