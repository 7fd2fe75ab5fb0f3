"""The contacts by which contamination can have travelled, in order of time.

It can pass along a contact that is no earlier than its own arrival at the tail. The earliest
arrivals are found as Dijkstra finds shortest paths, so the contacts need no sorting by time, and
chains within one moment need no care of their own.

NumPy follows many nodes at once. That is as quick as a compiled loop, and spares the seconds that
Numba takes to start and compile, which would be a large part of reading.
"""

import heapq
from collections.abc import Sequence

import numpy as np

from netclear_loaders.contacts.moments import Longs
from netclear_loaders.draft import Flags, Numbers

NEVER = np.iinfo(np.int64).max
# With up to this many nodes or contacts at hand, plain Python is quicker than NumPy's calls.
FEW = 40
# A round follows the earliest of every so many waiting nodes. Later ones may yet be reached sooner.
_SHARE = 8


class Chains:
    """Contact i leads from `tails[i]` to `heads[i]`, at some time from `first[i]` to `last[i]`."""

    def __init__(
        self, nodes: int, tails: Numbers, heads: Numbers, first: Longs, last: Longs
    ) -> None:
        # Sorting values is several times quicker than sorting their places.
        keys = tails.astype(np.int64)
        keys <<= 32
        keys |= np.arange(len(keys))
        keys.sort()
        self._starts = keys.searchsorted(np.arange(nodes + 1) << 32)
        keys &= 2**32 - 1
        self._heads, self._first = heads.take(keys), first.take(keys)
        self._last = self._first if last is first else last.take(keys)

    def arrivals(self, origins: Sequence[int]) -> Longs:
        """The earliest time at which each node can be reached, or NEVER."""
        arrivals = np.full(len(self._starts) - 1, NEVER)
        # The nodes whose contacts have not been followed since their arrival last changed.
        waiting = np.unique(np.array(origins, np.int64))
        arrivals[waiting] = -NEVER
        is_waiting = np.zeros(len(arrivals), np.bool_)
        while len(waiting):
            if len(waiting) <= FEW:
                is_waiting[waiting] = False
                waiting = self._follow_one_by_one(waiting, arrivals)
                is_waiting[waiting] = True
            if len(waiting):
                count = -(-len(waiting) // _SHARE)
                earliest, later = np.split(
                    waiting[arrivals[waiting].argpartition(count - 1)], [count]
                )
                is_waiting[earliest] = False
                reached = self._follow_together(earliest, arrivals)
                waiting = np.concatenate([later, _distinct(reached[~is_waiting[reached]])])
                is_waiting[reached] = True
        return arrivals

    def _follow_together(self, nodes: Longs, arrivals: Longs) -> Numbers:
        """Returns the nodes that are now reached sooner, with repeats."""
        starts = self._starts[nodes]
        counts = self._starts[nodes + 1] - starts
        contacts = np.repeat(starts - (np.cumsum(counts) - counts), counts)
        contacts += np.arange(len(contacts))
        now, heads = np.repeat(arrivals[nodes], counts), self._heads.take(contacts)
        times = np.maximum(now, self._first.take(contacts))
        sooner = np.flatnonzero((times < arrivals.take(heads)) & (self._last.take(contacts) >= now))
        np.minimum.at(arrivals, heads[sooner], times[sooner])
        return heads[sooner]

    def _follow_one_by_one(self, nodes: Longs, arrivals: Longs) -> Longs:
        """Along a thin chain, until there is enough to do together. Returns the waiting nodes."""
        starts, heads, first, last, times = (
            each.data for each in (self._starts, self._heads, self._first, self._last, arrivals)
        )
        queue = sorted((times[node], node) for node in nodes.tolist())
        while 0 < len(queue) <= FEW:
            now, node = queue[0]
            if starts[node + 1] - starts[node] > FEW:
                break
            heapq.heappop(queue)
            if now > times[node]:
                continue
            for contact in range(starts[node], starts[node + 1]):
                head, time = heads[contact], max(now, first[contact])
                if last[contact] >= now and time < times[head]:
                    times[head] = time
                    heapq.heappush(queue, (time, head))
        return np.array([node for time, node in queue if time == times[node]], np.int64)


def on_chains(
    nodes: int,
    tails: Numbers,
    heads: Numbers,
    times: tuple[Longs, Longs],
    origins: Sequence[int],
    ends: Sequence[int],
) -> Flags:
    """The contacts on a chain from one of `origins` to one of `ends`. An empty list is any node."""
    first, last = times
    earliest, latest = first, last
    if origins:
        arrivals = Chains(nodes, tails, heads, first, last).arrivals(origins)
        earliest = np.maximum(first, arrivals[tails])
    if ends:
        # Tracing back is tracing forward with the contacts and the clock turned round.
        departures = -Chains(nodes, heads, tails, -last, -first).arrivals(ends)
        latest = np.minimum(last, departures[heads])
    return earliest <= latest


def _distinct(nodes: Numbers) -> Numbers:
    nodes.sort()
    return nodes.compress(np.diff(nodes, prepend=-1) != 0)
