"""The arrays and dtypes of astropy, ml_dtypes, Arrow, Polars and xarray, and NumPy's strings."""

import numpy as np
import pytest
from calls import CALLS, COPYING, READING

import vqsort


def test_astropy_masked():
    masked = pytest.importorskip("astropy.utils.masked")
    metre = pytest.importorskip("astropy.units").m
    keys = np.array([3, 1, 2])
    for values in np.array([3, 1, 2]), [3, 1, 2] * metre:
        a = masked.Masked(values, mask=[True, False, False])
        for call in *CALLS, lambda a: vqsort.sort_by_key(keys, a):
            with pytest.raises(TypeError, match="filled"):
                call(a)
        assert np.asarray(a.unmasked).tolist() == keys.tolist() == [3, 1, 2]


def test_astropy_quantities():
    units = pytest.importorskip("astropy.units")
    longitude = pytest.importorskip("astropy.coordinates").Longitude
    for a in [3, 1, 2] * units.m, longitude([3, 1, 2], "deg"), units.Magnitude([3, 1, 2]):
        for indices in vqsort.argsort(a), vqsort.argpartition(a, 1), vqsort.lexsort([a]):
            assert (type(indices), indices.tolist()) == (np.ndarray, [1, 2, 0])
        for result in vqsort.sort(a, descending=True), vqsort.top_k(a, 3)[0]:
            assert (type(result), result.unit) == (type(a), a.unit)
            assert result.value.tolist() == [3, 2, 1]
        other = a.copy()
        vqsort.sort_by_key(a, other)
        assert a.value.tolist() == other.value.tolist() == [1, 2, 3]
        vqsort.sort_inplace(a, descending=True)
        assert a.value.tolist() == [3, 2, 1]
    with pytest.raises(TypeError):
        vqsort.sort([1 * units.m, 2 * units.cm])


def test_astropy_columns():
    table = pytest.importorskip("astropy.table").Table({"a": [3, 1, 2], "b": ["z", "x", "y"]})
    assert vqsort.sort(table["a"], descending=True).tolist() == [3, 2, 1]
    vqsort.sort_by_key(table["a"], table["b"])
    assert table.as_array().tolist() == [(1, "x"), (2, "y"), (3, "z")]


def test_bfloat16():
    dtype = pytest.importorskip("ml_dtypes").bfloat16
    exact = np.random.default_rng(1).integers(-200, 200, (2, 600)) * 2.0**100
    exact[:, :3] = np.nan, -0.0, -np.inf
    a, order = exact.astype(dtype), np.argsort(exact, kind="stable")
    swapped = a.view("u2").byteswap().view(a.dtype.newbyteorder())
    for keys in a, np.asfortranarray(a), swapped:
        assert np.array_equal(vqsort.argsort(keys), order)
        assert np.array_equal(vqsort.argpartition(keys, [9, 400])[:, [9, 400]], order[:, [9, 400]])
        assert np.array_equal(vqsort.sort(keys).astype(float), np.sort(exact), equal_nan=True)
    vqsort.sort_by_key(a[0], a[1])
    assert np.array_equal(a.astype(float), exact[:, order[0]], equal_nan=True)


def test_narrow_user_dtypes():
    ml_dtypes = pytest.importorskip("ml_dtypes")
    names = [name for name in dir(ml_dtypes) if name.startswith(("float8", "int4", "uint4"))]
    assert "float8_e4m3b11fnuz" in names
    for name in names:
        a = np.array([4, 1, 2]).astype(getattr(ml_dtypes, name))
        for call in CALLS:
            with pytest.raises(TypeError, match="astype"):
                call(a)
        vqsort.sort_by_key(np.array([4, 1, 2]), a)
        assert a.astype(float).tolist() == [1, 2, 4]


@pytest.mark.skipif(np.__version__.startswith("1."), reason="NumPy 2 has StringDType")
def test_strings_of_any_length():
    a = np.array(["b" * 300, "a"], "T")
    for call in CALLS:
        with pytest.raises(TypeError, match="np.unique"):
            call(a)
    vqsort.sort_by_key(np.array([2, 1]), a)
    assert a.tolist() == ["a", "b" * 300]


@pytest.mark.parametrize("package, name", [("pyarrow", "array"), ("polars", "Series")])
def test_arrow_columns(package, name):
    column = getattr(pytest.importorskip(package), name)
    for values in [3, None, 1], [1e300, None, 1.0], [2**60 + 2, 2**60, 2**60 + 1]:
        assert vqsort.argsort(column(values), descending=True).tolist() == [0, 2, 1]
    for call in COPYING + READING:
        with pytest.raises(TypeError, match="fill_null"):
            call(column([2**60 + 1, None, 2**60]))


def test_xarray():
    a = pytest.importorskip("xarray").DataArray([[3, 1], [0, 2]])
    assert vqsort.argsort(a, descending=True).tolist() == [[0, 1], [1, 0]]
    assert vqsort.sort(a).tolist() == np.sort(a).tolist()
    assert vqsort.lexsort(a).tolist() == [0, 1]
