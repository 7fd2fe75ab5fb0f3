"""Builds an order by always working towards the node that is closest to being clean."""

from typing import NamedTuple

import numpy as np

from netclear.game.graph import Graph, in_degrees
from netclear.runtime.arrays import Flags, Ints, Record, as_long, records
from netclear.runtime.kernels import no_alloc_helper, no_alloc_kernel
from netclear.runtime.prefetching import prefetch
from netclear.solver.buckets import Buckets, empty_buckets, highest_key, newest, set_key
from netclear.solver.tuning import TUNING


class _Prefix(NamedTuple):
    """`order[:scalars.taken]` is fixed; the out-edges of `order[:scalars.spread]` are counted."""

    order: Ints
    taken: Flags
    missing: Ints  # In-neighbours that have not had their turn.
    tails: Ints  # Those of node v are all in `tails[first_tail[v]:in_start[v + 1]]`.
    first_tail: Ints
    targets: Buckets
    scalars: Record
    most_missing: int
    compared_tails: int


def greedy_order(graph: Graph, held: int, starts: Ints, lazy: bool) -> Ints:
    """Take clean nodes first, and else an in-neighbour of the guard that misses the fewest.

    When nobody waits, the order goes on with the first of `starts` that is left. With `lazy`, clean
    nodes too are taken only for a guard: that sweeps a ring against the flow, one searcher fewer.
    """
    count = graph.node_count
    prefix = _Prefix(
        np.empty(count, np.int32),
        np.zeros(count, np.bool_),
        in_degrees(graph),
        graph.in_tails.copy(),
        graph.in_start.copy(),
        empty_buckets(count, TUNING.ordering.most_missing + 1),
        records(1, taken=np.int64, spread=np.int64, lazy=np.bool_)[0],
        TUNING.ordering.most_missing,
        TUNING.ordering.compared_tails,
    )
    prefix.scalars["lazy"] = lazy
    _grow(graph, prefix, held, starts)
    return prefix.order


@no_alloc_kernel
def _grow(graph: Graph, prefix: _Prefix, held: int, starts: Ints) -> None:
    scalars, next_start = prefix.scalars, 0
    for node in range(held):
        _take(prefix, node)
    while scalars.taken < graph.node_count:
        if scalars.spread < scalars.taken:
            _spread(graph, prefix, prefix.order[scalars.spread])
            scalars.spread += 1
            continue
        target = newest(prefix.targets, highest_key(prefix.targets))
        if target >= 0:
            _take(prefix, _readiest_tail(graph, prefix, target))
            continue
        while prefix.taken[starts[next_start]]:
            next_start += 1
        _take(prefix, as_long(starts[next_start]))


@no_alloc_helper
def _take(prefix: _Prefix, node: int) -> None:
    prefix.order[prefix.scalars.taken], prefix.taken[node] = node, True
    prefix.scalars.taken += 1
    _rank(prefix, node)


@no_alloc_helper
def _rank(prefix: _Prefix, node: int) -> None:
    missing, most = prefix.missing[node], prefix.most_missing
    set_key(prefix.targets, node, most + 1 - min(missing, most) if missing else 0)


@no_alloc_helper
def _spread(graph: Graph, prefix: _Prefix, node: int) -> None:
    for edge in range(graph.out_start[node], graph.out_start[node + 1]):
        _prefetch_node(graph, prefix, as_long(graph.heads[edge]))
    for edge in range(graph.out_start[node], graph.out_start[node + 1]):
        head = as_long(graph.heads[edge])
        prefix.missing[head] -= 1
        if prefix.taken[head]:
            _rank(prefix, head)
        elif not (prefix.missing[head] or prefix.scalars.lazy):
            _take(prefix, head)


@no_alloc_helper
def _prefetch_node(graph: Graph, prefix: _Prefix, node: int) -> None:
    """A node that is met is likely to be taken soon."""
    prefetch(prefix.missing, node)
    prefetch(prefix.targets.entries, node)
    prefetch(graph.in_start, node)
    prefetch(graph.heads, graph.out_start[node])
    prefetch(prefix.tails, prefix.first_tail[node])


@no_alloc_helper
def _readiest_tail(graph: Graph, prefix: _Prefix, target: int) -> int:
    best, compared = -1, 0
    for slot in range(prefix.first_tail[target], graph.in_start[target + 1]):
        tail = prefix.tails[slot]
        if prefix.taken[tail]:
            prefix.tails[slot] = prefix.tails[prefix.first_tail[target]]
            prefix.first_tail[target] += 1
            continue
        if best < 0 or prefix.missing[tail] < prefix.missing[best]:
            best = tail
        compared += 1
        if compared == prefix.compared_tails:
            break
    return best
