# Arrays are C-contiguous, aligned and in the machine's byte order. Their rows have `length` keys.
# A code is a vqsort_type. Ranks are packed size_t, ascend without repeats and are below `length`.

from typing import Any

from numpy.typing import NDArray

_Array = NDArray[Any]

def sort(
    keys: _Array, code: int, length: int, stable: bool, descending: bool, threads: int | None, /
) -> None: ...
def partition(
    keys: _Array, code: int, length: int, ranks: bytes, descending: bool, threads: int | None, /
) -> None: ...
def argpartition(
    keys: _Array,
    code: int,
    length: int,
    ranks: bytes,
    out: _Array,
    descending: bool,
    threads: int | None,
    /,
) -> None: ...
def order(
    columns: tuple[_Array, ...],
    codes: bytes,
    descending: bytes,
    length: int,
    k: int,
    out: _Array,
    threads: int | None,
    /,
) -> None: ...

# False, with nothing moved, if the arrays overlap.
def permute(arrays: tuple[_Array, ...], indices: _Array, threads: int | None, /) -> bool: ...
def rank(long_doubles: _Array, out: _Array, threads: int | None, /) -> None: ...

# These take any views. False says only that the strides are no proof.
def strides_nest(a: _Array, /) -> bool: ...
def rows_lie_apart(arrays: tuple[_Array, ...], /) -> bool: ...
def release_memory() -> None: ...
def isa() -> str: ...
def version() -> str: ...
