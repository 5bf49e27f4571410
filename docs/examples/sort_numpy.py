"""Sorts NumPy arrays in place with an installed libvqsort, through ctypes."""

import ctypes
import sys
from typing import Any

import numpy as np
import numpy.typing as npt

library = ctypes.CDLL("libvqsort.so.0")
library.vqsort_status_string.restype = ctypes.c_char_p


def sort(keys: npt.NDArray[Any], threads: int = 0) -> None:
    """Sorts a contiguous vector of integers or floats. 0 threads: all."""
    dtype = keys.dtype
    if dtype.kind not in "iuf" or dtype.itemsize > 8 or not dtype.isnative:
        raise TypeError(f"cannot sort keys of type {dtype}")
    if keys.ndim != 1 or not keys.flags.carray:
        raise ValueError("need a contiguous, aligned and writable vector")
    call = library[f"vqsort_parallel_{dtype.kind}{8 * dtype.itemsize}"]
    call.argtypes = [ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int]
    status = call(keys.ctypes.data, keys.size, threads)
    if status != 0:
        raise ValueError(library.vqsort_status_string(status).decode())


def main() -> None:
    numbers = np.random.default_rng(1).uniform(0, 30000, size=300_000)
    for dtype in ("uint16", "int32", "int64", "float16", "float64"):
        keys = numbers.astype(dtype)
        expected = np.sort(keys)
        sort(keys)
        if not np.array_equal(keys, expected):
            sys.exit(f"{dtype}: wrong result")
        print(f"{dtype}: as numpy.sort has it")


if __name__ == "__main__":
    main()
