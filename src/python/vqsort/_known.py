"""The classes of other packages, known by identity and without importing them."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any, NamedTuple

from numpy.typing import NDArray

Array = NDArray[Any]


class Keys(NamedTuple):
    """An argument whose order is known."""

    plain: Array  # has its order and its ties
    values: Any  # what sorted values are taken from: an array, or one of pandas' extension arrays
    are_proxies: bool = False  # `plain` is not the memory of `values`


def loaded(*paths: str) -> tuple[type, ...]:
    """Those of these classes whose modules are loaded. No other can have an instance."""
    names = (path.rpartition(".") for path in paths)
    found = (getattr(sys.modules.get(module), name, None) for module, _, name in names)
    return tuple(kind for kind in found if isinstance(kind, type))


def inherits(a: object, base: type, methods: Iterable[str]) -> bool:
    """Whether `a` is of this class, and has these methods from it unchanged."""
    return isinstance(a, base) and all(
        getattr(type(a), name, None) is getattr(base, name, None) for name in methods
    )
