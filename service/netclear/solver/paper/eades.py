"""The paper's guards, from the feedback arc set heuristic of Eades, Lin and Smyth (1993)."""

from typing import NamedTuple

import numpy as np

from netclear.game.graph import Graph, in_degrees, keep_edges, out_degrees
from netclear.game.structure import cyclic_edges
from netclear.runtime.arrays import Flags, Ints, stable_order
from netclear.runtime.kernels import kernel, no_alloc_helper
from netclear.solver.buckets import Buckets, empty_buckets, highest_key, oldest, requeue

_SINKS, _SOURCES, _FIRST_SURPLUS = 1, 2, 3


def eades_guards(graph: Graph, components: Ints) -> Flags:
    """A feedback vertex set: the tail of each backward edge whose head has no guard yet."""
    inside = cyclic_edges(graph, components)
    if not inside.any():
        return np.zeros(graph.node_count, np.bool_)
    cyclic = keep_edges(graph, inside)
    # Among equals a hub goes last, so that one guard on it covers its many backward edges.
    smallest_first = stable_order(in_degrees(cyclic) + out_degrees(cyclic))
    place = _line_up(cyclic, _all_remaining(cyclic), smallest_first)
    return _cover_backward_edges(cyclic, place)


class _Remaining(NamedTuple):
    """The nodes not yet in line, queued as sinks, as sources, or by their out less in edges."""

    queue: Buckets
    balanced: int  # The key of nodes with as many edges out as in.
    ins: Ints
    outs: Ints


def _all_remaining(graph: Graph) -> _Remaining:
    ins, outs = in_degrees(graph), out_degrees(graph)
    balanced = _FIRST_SURPLUS + int(ins.max())
    queue = empty_buckets(graph.node_count, balanced + int(outs.max()))
    return _Remaining(queue, balanced, ins, outs)


@kernel
def _line_up(graph: Graph, remaining: _Remaining, nodes: Ints) -> Ints:
    """Each node's place in a line that few edges run against."""
    place, queue = np.full(graph.node_count, -1, np.int32), remaining.queue
    front, back = 0, graph.node_count - 1
    for waiting in nodes:
        _refile(remaining, waiting)
    while front <= back:
        node = oldest(queue, _SINKS)
        if node >= 0:
            place[node], back = back, back - 1
        else:
            node = oldest(queue, _SOURCES)
            if node < 0:
                node = oldest(queue, highest_key(queue))
            place[node], front = front, front + 1
        _take_out(graph, remaining, place, node)
    return place


@no_alloc_helper
def _take_out(graph: Graph, remaining: _Remaining, place: Ints, node: int) -> None:
    """Remove `node` and its edges."""
    requeue(remaining.queue, node, 0)
    for head in graph.heads[graph.out_start[node] : graph.out_start[node + 1]]:
        if place[head] < 0:
            remaining.ins[head] -= 1
            _refile(remaining, head)
    for tail in graph.in_tails[graph.in_start[node] : graph.in_start[node + 1]]:
        if place[tail] < 0:
            remaining.outs[tail] -= 1
            _refile(remaining, tail)


@no_alloc_helper
def _refile(remaining: _Remaining, node: int) -> None:
    if not remaining.outs[node]:
        key = _SINKS
    elif not remaining.ins[node]:
        key = _SOURCES
    else:
        key = remaining.balanced + remaining.outs[node] - remaining.ins[node]
    requeue(remaining.queue, node, key)


@kernel
def _cover_backward_edges(graph: Graph, place: Ints) -> Flags:
    guards = np.zeros(graph.node_count, np.bool_)
    for edge in range(len(graph.tails)):
        tail, head = graph.tails[edge], graph.heads[edge]
        if place[head] < place[tail] and not guards[head]:
            guards[tail] = True
    return guards
