"""Where searchers stand, held as stays: a long, wide plan has far fewer stays than placements."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netclear.runtime.arrays import Ints, Longs, halves, sorted_pairs


class Schedule(NamedTuple):
    """A searcher stands on `nodes[i]` from step `first[i]` to `last[i]`, counted from 1.

    Stays are sorted by first step, then node. Two stays on one node never overlap or touch.
    """

    nodes: Ints
    first: Ints
    last: Ints

    @property
    def length(self) -> int:
        return int(self.last.max(initial=0))

    @property
    def width(self) -> int:
        return int(count_standing(self.first, self.last, self.length).max(initial=0))


def from_stays(nodes: ArrayLike, first: ArrayLike, last: ArrayLike) -> Schedule:
    """Sort any stays, and join those on one node that overlap or touch."""
    # A union of intervals is the same however their starts and ends are paired.
    starts, ends = sorted_pairs(nodes, first), sorted_pairs(nodes, last)
    gap = starts[1:] > ends[:-1] + 1
    if not gap.all():
        starts, ends = starts[np.append(True, gap)], ends[np.append(gap, True)]
    steps, order = halves(sorted_pairs(starts.astype(np.int32), np.arange(len(starts))))
    stood_on, until = halves(ends[order])
    return Schedule(stood_on, steps, until)


def from_steps(steps: Iterable[Iterable[int]]) -> Schedule:
    """The schedule whose steps are these sets of nodes.

    >>> from_steps([{0, 1}, {1, 2}]).last.tolist()
    [1, 2, 2]
    """
    placed = [(node, number) for number, step in enumerate(steps, 1) for node in step]
    nodes, numbers = np.array(placed, np.int64).reshape(-1, 2).T
    return from_stays(nodes, numbers, numbers)


def count_standing(first: Ints, last: Ints, length: int) -> Longs:
    """How many of these stays cover each of the steps 1 to `length`."""
    arrivals = np.bincount(first, minlength=length + 2)
    departures = np.bincount(last + 1, minlength=length + 2)
    return np.cumsum(arrivals - departures, dtype=np.int64)[1 : length + 1]


def stays_by_step(first: Ints, last: Ints, start: int, stop: int) -> Iterator[Longs]:
    """The stays that cover each step from `start` to `stop`, for stays sorted by first step."""
    standing = np.flatnonzero((first < start) & (last >= start))
    arrivals = np.searchsorted(first, np.arange(start, stop + 2))
    for offset, step in enumerate(range(start, stop + 1)):
        arriving = np.arange(arrivals[offset], arrivals[offset + 1])
        standing = np.append(standing[last[standing] >= step], arriving)
        yield standing


def steps_between(schedule: Schedule, start: int, stop: int | None = None) -> Schedule:
    """The steps from `start` to `stop`, or to the end, numbered from 1."""
    first = np.maximum(schedule.first, start) - (start - 1)
    last = np.minimum(schedule.last, schedule.length if stop is None else stop) - (start - 1)
    kept = first <= last
    return from_stays(schedule.nodes[kept], first[kept], last[kept])


def followed_by(earlier: Schedule, length: int, later: Schedule) -> Schedule:
    """`later`, played after the `length` steps of `earlier`."""
    if not length:
        return later
    return from_stays(
        np.append(earlier.nodes, later.nodes),
        np.append(earlier.first, later.first + length),
        np.append(earlier.last, later.last + length),
    )
