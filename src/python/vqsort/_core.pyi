# Arrays are C-contiguous, aligned and in the machine's byte order. Their rows have `length` keys.

from typing import Any

from numpy.typing import NDArray

_Array = NDArray[Any]

def sort(
    keys: _Array, code: int, length: int, stable: bool, descending: bool, threads: int | None, /
) -> None: ...
def partition(
    keys: _Array, code: int, length: int, ranks: _Array, descending: bool, threads: int | None, /
) -> None: ...
def argpartition(
    keys: _Array,
    code: int,
    length: int,
    rank: int,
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
def release_memory() -> None: ...
def isa() -> str: ...
def version() -> str: ...
