"""Builds an order by always working towards the node that is closest to being clean."""

from typing import NamedTuple

import numpy as np

from netclear.game.graph import Graph, in_degrees
from netclear.runtime.arrays import Ints, Record, Records, as_long, records
from netclear.runtime.kernels import no_alloc_helper, no_alloc_kernel
from netclear.runtime.prefetching import prefetch
from netclear.solver.buckets import Buckets, empty_buckets, highest_key, newest, set_key
from netclear.solver.tuning import TUNING

# A node that misses fewer in-neighbours is likely to be needed soon, so its edges are prefetched.
_NEARLY_CLEAN = 4


class _Prefix(NamedTuple):
    """`order[:scalars.taken]` is fixed; the out-edges of `order[:scalars.spread]` are counted."""

    order: Ints
    nodes: Records  # missing: the in-neighbours that have not had their turn.
    tails: Ints  # Those of a node are all in `tails[node.first_tail:node.end_tail]`.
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
    spans = dict.fromkeys(["first_tail", "end_tail", "first_edge", "end_edge"], np.int32)
    nodes = records(count, missing=np.int32, **spans, taken=np.bool_)
    nodes["missing"] = in_degrees(graph)
    nodes["first_tail"], nodes["end_tail"] = graph.in_start[:-1], graph.in_start[1:]
    nodes["first_edge"], nodes["end_edge"] = graph.out_start[:-1], graph.out_start[1:]
    prefix = _Prefix(
        np.empty(count, np.int32),
        nodes,
        graph.in_tails.copy(),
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
            _take(prefix, _readiest_tail(prefix, target))
            continue
        while prefix.nodes[starts[next_start]].taken:
            next_start += 1
        _take(prefix, as_long(starts[next_start]))


@no_alloc_helper
def _take(prefix: _Prefix, node: int) -> None:
    prefix.order[prefix.scalars.taken], prefix.nodes[node].taken = node, True
    prefix.scalars.taken += 1
    _rank(prefix, node)


@no_alloc_helper
def _rank(prefix: _Prefix, node: int) -> None:
    missing, most = prefix.nodes[node].missing, prefix.most_missing
    set_key(prefix.targets, node, most + 1 - min(missing, most) if missing else 0)


@no_alloc_helper
def _spread(graph: Graph, prefix: _Prefix, node: int) -> None:
    heads = graph.heads[prefix.nodes[node].first_edge : prefix.nodes[node].end_edge]
    for head in heads:
        prefetch(prefix.nodes, head)
        prefetch(prefix.targets.entries, head)
    for head in heads:
        other = prefix.nodes[head]
        other.missing -= 1
        if other.missing < _NEARLY_CLEAN:
            prefetch(graph.heads, other.first_edge)
            prefetch(prefix.tails, other.first_tail)
        if other.taken:
            _rank(prefix, as_long(head))
        elif not (other.missing or prefix.scalars.lazy):
            _take(prefix, as_long(head))


@no_alloc_helper
def _readiest_tail(prefix: _Prefix, target: int) -> int:
    own, best, compared = prefix.nodes[target], -1, 0
    for slot in range(own.first_tail, own.end_tail):
        tail = prefix.tails[slot]
        if prefix.nodes[tail].taken:
            prefix.tails[slot] = prefix.tails[own.first_tail]
            own.first_tail += 1
            continue
        if best < 0 or prefix.nodes[tail].missing < prefix.nodes[best].missing:
            best = tail
        compared += 1
        if compared == prefix.compared_tails:
            break
    return best
