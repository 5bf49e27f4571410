"""Views that share memory are sorted in place only if no element is lost by it."""

import numpy as np
import pytest
from numpy.lib.stride_tricks import as_strided

import vqsort


def random_view(rng, memory, rows):
    shape = rows, *rng.integers(1, 4, rng.integers(2))
    strides = rng.choice([-6, -2, 0, 2, 2, 4, 4, 6, 12, 2 * rows, 3], len(shape))
    return np.ndarray(shape, "u2", memory, 100 + rng.choice([0, 0, 1, 2, 4, 30]), strides)


def test_sort_by_key_moves_all_or_nothing():
    rng, refused = np.random.default_rng(1), 0
    for _ in range(1500):
        memory = rng.permutation(256).astype("u1")
        before, keys = memory.copy(), rng.permutation(rng.integers(2, 6))
        views = [random_view(rng, memory, len(keys)) for _ in range(rng.integers(1, 3))]
        expected = [view[np.argsort(keys)] for view in views]
        try:
            vqsort.sort_by_key(keys, *views)
        except TypeError:
            refused += 1
            assert np.array_equal(memory, before)
            # Each byte has another value, so a value in two rows is a byte in both.
            rows = [{b for v in views for b in v[i : i + 1].tobytes()} for i in range(len(keys))]
            shared = sum(map(len, rows)) > len(set().union(*rows))
            assert shared or (
                views[0].strides[0] != views[1].strides[0] and np.shares_memory(*views)
            )
        else:
            assert all(map(np.array_equal, views, expected))
    assert 300 < refused < 1200


def test_shifted_and_reversed_views():
    a = np.array([3, 1, 4, 2])
    for views in (a[:-1], a[1:]), (a, a[::-1]):
        with pytest.raises(TypeError, match="copy"):
            vqsort.sort_by_key(*views)
    assert a.tolist() == [3, 1, 4, 2]


def test_windows():
    a = np.array([5, 4, 3, 2, 1], "i8")
    windows = as_strided(a, (3, 3), (8, 8))
    assert vqsort.sort(windows).tolist() == [[3, 4, 5], [2, 3, 4], [1, 2, 3]]
    for view in windows, as_strided(a, (3,), (4,)), as_strided(a, (2, 2), (24, 4)):
        with pytest.raises(TypeError, match="overlaps itself"):
            vqsort.sort_inplace(view)
    assert a.tolist() == [5, 4, 3, 2, 1]


def test_strides_that_interleave_or_repeat():
    for shape, strides in ((3, 2), (16, 24)), ((4, 3), (0, 8)):
        view = as_strided(np.arange(9, 0, -1, "i8"), shape, strides)
        expected = np.sort(view)
        vqsort.sort_inplace(view)
        assert np.array_equal(view, expected)


def test_fields_that_overlap_and_leave_a_gap():
    rows = np.array([(2, 7), (1, 8)], "i4,i4")
    union = {"names": ["a", "b"], "formats": ["i4", "i4"], "offsets": [0, 0], "itemsize": 8}
    vqsort.sort_by_key(np.array([2, 1]), rows.view(union))
    assert rows.tolist() == [(1, 7), (2, 8)]
