"""Parallel, vectorized sorting of NumPy arrays, under NumPy's names.

Keys are real numbers, booleans, dates or durations. NaNs and NaTs go last, with `descending` too.
`threads` limits the threads of a call; 0 or None is as many as may be used.
"""

import os

from ._core import isa, release_memory, version
from ._indices import argpartition, argsort, lexsort, top_k
from ._keys import partition, sort, sort_by_key, sort_inplace

__all__ = [
    "argpartition",
    "argsort",
    "isa",
    "lexsort",
    "partition",
    "release_memory",
    "sort",
    "sort_by_key",
    "sort_inplace",
    "top_k",
]
__version__ = version()

# Idle threads would do a child no harm, but Python warns of a fork while there are any.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=release_memory)
