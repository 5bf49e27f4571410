"""Times the installed Python package beside NumPy and beside the C library."""

from __future__ import annotations

import argparse
import ctypes
import statistics
import time
import timeit
from collections.abc import Callable

SAMPLES = 15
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


def race(calls: dict[str, Callable[[], object]], prepare: Callable[[], object]) -> None:
    seconds: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(SAMPLES):
        for name, call in calls.items():
            prepare()
            start = time.perf_counter()
            call()
            seconds[name].append(time.perf_counter() - start)
    first = statistics.median(next(iter(seconds.values())))
    for name, samples in seconds.items():
        median = statistics.median(samples)
        print(f"  {name:24}{1e3 * median:8.1f} ms{median / first:8.2f}")
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", help="the path of a libvqsort.so")
    library = ctypes.CDLL(parser.parse_args().library)
    # Late, so that --help needs neither.
    import numpy as np

    import vqsort

    random = np.random.default_rng(1)
    print(f"NumPy {np.__version__}, {vqsort.isa()}; medians of {SAMPLES} samples\n10 f64 keys")
    for call in SHORT_CALLS:
        names = {**vars(vqsort), "a": random.random(10), "b": random.random(10)}
        samples = timeit.repeat(call, number=10_000, repeat=SAMPLES, globals=names)
        print(f"  {call:24}{1e2 * statistics.median(samples):8.2f} µs")

    source = random.random(10_000_000)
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
    main()
