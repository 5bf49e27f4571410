"""A program of 0.2.0: each call, argument and kind of array. Lines are only ever added."""

import array

import numpy as np

import vqsort


def same(got, wanted):
    np.testing.assert_array_equal(got, wanted)


a = np.array([4.5, np.nan, 1.0, 9.0])
m = np.array([[3, 1, 2], [0, 5, 4]], ">i2")

same(vqsort.sort(a, -1, "stable", None, descending=True, threads=None), [9, 4.5, 1, np.nan])
same(vqsort.sort(a=m, axis=None, kind=None, order=None, stable=True), range(6))
same(vqsort.argsort(m, 0, "quicksort", None, threads=2), [[1, 0, 0], [0, 1, 1]])
same(vqsort.argsort(a=a, stable=False, descending=True), [3, 0, 2, 1])
same(vqsort.partition(m, [0, -1], 1, "introselect", None, descending=True), [[3, 2, 1], [5, 4, 0]])
same(vqsort.argpartition(a=a, kth=1, axis=0, kind="introselect", threads=1)[1], 0)
same(vqsort.top_k(a, 2), [[9, 4.5], [3, 0]])
same(vqsort.top_k(a=m, k=1, axis=0, descending=False, threads=0)[0], [[0, 1, 2]])
same(vqsort.top_k(m, 1, None)[1], [4])
same(vqsort.lexsort((a, [2, 1, 2, 1])), [3, 1, 2, 0])
same(vqsort.lexsort(keys=m, axis=0, descending=[False, True], threads=1), [1, 2, 0])
same(vqsort.lexsort(iter([[1, 0]])), [1, 0])

for keys in [3, 1, 2], (3.0, 1, 2), range(3, 0, -1), array.array("h", [3, 1, 2]):
    same(vqsort.sort(keys), [1, 2, 3])
    same(vqsort.sort(memoryview(np.array(keys))), [1, 2, 3])
for code in "?bBhHiIlLqQefdg":
    same(vqsort.argsort(np.array([1, 0], code)), [1, 0])
for code in "M8[D]", "m8[s]":
    same(vqsort.argsort(np.array(["NaT", 2, 1], code)), [2, 1, 0])


class Plain(np.ndarray):
    pass


for kind in Plain, np.matrix, np.memmap, np.recarray:
    view = m.copy().view(kind)
    assert type(vqsort.sort(view)) is kind
    same(vqsort.argsort(view), [[1, 2, 0], [0, 2, 1]])
    assert vqsort.sort_inplace(view, 1, "heapsort", None, descending=False, threads=1) is None
    same(view, [[1, 2, 3], [0, 4, 5]])

keys, names, table = np.array([2, 1, 2]), np.array(["a", "b", None]), np.arange(6).reshape(3, 2)
vqsort.sort_by_key(keys, names, table, keys, descending=True, threads=2)
same(keys, [2, 2, 1])
same(names, ["a", None, "b"])
vqsort.sort_by_key(table[:, 0], table)
same(table.ravel(), range(6))

assert isinstance(vqsort.isa(), str) and isinstance(vqsort.__version__, str)
assert vqsort.release_memory() is None
