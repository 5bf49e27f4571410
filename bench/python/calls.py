"""Times the installed Python package beside NumPy and beside the C library."""

from __future__ import annotations

import argparse
import ctypes
import statistics
import time
import timeit
from collections.abc import Callable
from functools import partial
from itertools import product

SAMPLES = 15
MATRIX_KEYS = 2_000_000
ROW_LENGTHS = [10, 100, 300, 1000, 3000, 10_000, 100_000, 1_000_000]
SHORT_CALLS = [
    "sort(a)",
    "sort_inplace(a)",
    "argsort(a)",
    "partition(a, 5)",
    "argpartition(a, 5)",
    "top_k(a, 3)",
    "lexsort((a, b))",
    "sort_by_key(a, b)",
]


def medians(
    calls: list[Callable[[], object]], prepare: Callable[[], object] = tuple
) -> list[float]:
    """In seconds. The calls take turns, so that a slow spell of the machine meets them all."""
    seconds: list[list[float]] = [[] for _ in calls]
    for _ in range(SAMPLES):
        for call, samples in zip(calls, seconds):
            prepare()
            start = time.perf_counter()
            call()
            samples.append(time.perf_counter() - start)
    return [statistics.median(samples) for samples in seconds]


def race(calls: dict[str, Callable[[], object]], prepare: Callable[[], object]) -> None:
    times = medians(list(calls.values()), prepare)
    for name, median in zip(calls, times):
        print(f"  {name:24}{1e3 * median:8.1f} ms{median / times[0]:8.2f}")
    print()


def beside_numpy(label: str, name: str, *arguments: object) -> None:
    ours = partial(getattr(vqsort, name), *arguments)
    numpy, one, many = medians(
        [partial(getattr(np, name), *arguments), partial(ours, threads=1), ours]
    )
    print(f"  {name:14}{label:36}{1e3 * numpy:8.1f} ms{one / numpy:8.2f}{many / numpy:8.2f}")


def time_rows() -> None:
    random = np.random.default_rng(1)
    print("Rows of 2M keys in all: NumPy's time, and ours over it on one thread and on all")
    for name, dtype in product(("partition", "argpartition"), ("f8", "i4")):
        for n in ROW_LENGTHS:
            rows = (random.random((MATRIX_KEYS // n, n)) * 2**31).astype(dtype)
            for ranks, kth in ("median", n // 2), ("quartiles", [n // 4, n // 2, 3 * n // 4]):
                beside_numpy(f"{dtype}, rows of {n:,}, {ranks}", name, rows, kth)
    print()


def time_lexsort() -> None:
    random = np.random.default_rng(1)
    print("Many keys: NumPy's time, and ours over it on one thread and on all")
    for count, n in (3000, 10), (30_000, 10), (30_000, 100):
        beside_numpy(f"{count:,} keys of {n} f8", "lexsort", tuple(random.random((count, n))))
    print()


def time_short_calls() -> None:
    random = np.random.default_rng(1)
    print("10 f64 keys")
    for call in SHORT_CALLS:
        names = {**vars(vqsort), "a": random.random(10), "b": random.random(10)}
        samples = timeit.repeat(call, number=10_000, repeat=SAMPLES, globals=names)
        print(f"  {call:24}{1e2 * statistics.median(samples):8.2f} µs")
    print()


def time_long_calls(library: ctypes.CDLL) -> None:
    source = np.random.default_rng(1).random(10_000_000)
    keys, n, f64 = source.copy(), ctypes.c_size_t(source.size), 13

    def c_sort(copy: bool) -> None:
        array = keys.copy() if copy else keys
        library.vqsort_sort(ctypes.c_void_p(array.ctypes.data), n, f64, None)

    def c_argsort() -> None:
        out = np.empty(keys.size, np.intp)
        addresses = [ctypes.c_void_p(array.ctypes.data) for array in (keys, out)]
        library.vqsort_argsort(addresses[0], n, addresses[1], f64, None)

    print("10M f64 keys, interleaved, with the time over the first row's")
    groups: list[dict[str, Callable[[], object]]] = [
        {
            "C: vqsort_sort": lambda: c_sort(False),
            "vqsort.sort_inplace": lambda: vqsort.sort_inplace(keys),
            "ndarray.sort": keys.sort,
        },
        {
            "a copy, and C": lambda: c_sort(True),
            "vqsort.sort": lambda: vqsort.sort(keys),
            "numpy.sort": lambda: np.sort(keys),
        },
        {
            "C: vqsort_argsort": c_argsort,
            "vqsort.argsort": lambda: vqsort.argsort(keys),
            "numpy.argsort": keys.argsort,
        },
    ]
    for group in groups:
        race(group, lambda: np.copyto(keys, source))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", nargs="?", help="a libvqsort.so, to time long calls beside it")
    path = parser.parse_args().library
    # Late, so that --help needs neither.
    import numpy as np

    import vqsort

    print(f"NumPy {np.__version__}, {vqsort.isa()}; medians of {SAMPLES} samples\n")
    time_short_calls()
    time_rows()
    time_lexsort()
    if path:
        time_long_calls(ctypes.CDLL(path))
