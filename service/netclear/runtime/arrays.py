"""The array types that kernels exchange, and helpers that make such arrays."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

# A NumPy record, or an array of them. Kernels read the fields as attributes.
Record = Any
Records = Any
_CACHE_LINE = 64

# Numba compiles a helper again for each width of integer that it is given, so kernels convert.
as_long = cast(Callable[[Any], int], np.int64)
as_int = cast(Callable[[Any], int], np.int32)


def records(count: int, **fields: type) -> Records:
    """Zeroed records. What is read together lies in one cache line."""
    kind = np.dtype(list(fields.items()), align=True)
    space = np.zeros(count * kind.itemsize + _CACHE_LINE, np.uint8)
    return np.ndarray(count, kind, space, -space.ctypes.data % _CACHE_LINE)


def stable_order(keys: ArrayLike) -> Ints:
    """A stable argsort of 32-bit keys. Sorting them packed with their places is far quicker.

    >>> stable_order([5, -1, 5, 0]).tolist()
    [1, 3, 0, 2]
    """
    return sorted_pairs(keys, np.arange(np.size(keys), dtype=np.int32)).astype(np.int32)


def sorted_pairs(high: ArrayLike, low: ArrayLike) -> Longs:
    """Pairs of 32-bit numbers, each packed into one, in order. No `low` may be negative.

    >>> [divmod(pair, 2**32) for pair in sorted_pairs([5, 1, 5], [3, 9, 0]).tolist()]
    [(1, 9), (5, 0), (5, 3)]
    """
    # In place throughout: on a large network, temporary arrays set the peak of memory.
    packed = np.array(high, np.int64)
    packed <<= 32
    packed |= np.asarray(low, np.int32)
    packed.sort()
    return packed


def halves(pairs: Longs) -> tuple[Ints, Ints]:
    """The high and the low numbers of `sorted_pairs`."""
    high = np.right_shift(pairs, 32, out=np.empty(len(pairs), np.int32), casting="unsafe")
    return high, pairs.astype(np.int32)
