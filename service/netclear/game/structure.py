"""Hubs, components and reach of a graph in memory.

SciPy has these searches too, but importing it takes longer than planning a small network.
"""

import numpy as np
from numpy.typing import ArrayLike

from netclear.game.graph import Graph, in_degrees, out_degrees
from netclear.runtime.arrays import Flags, Ints, Record, Records, as_long, records, stable_order
from netclear.runtime.kernels import no_alloc_helper, no_alloc_kernel
from netclear.runtime.prefetching import FAR, prefetch, upcoming

# Marks of Tarjan's search from here up name a component. Those below it are times.
_DONE = 2**31


def rank_hubs(degrees: Ints) -> Ints:
    """All nodes, the highest degree first. Ties go to the lower number."""
    return stable_order(-degrees)


def hub_order(graph: Graph) -> Ints:
    return rank_hubs(in_degrees(graph) + out_degrees(graph))


def strong_components(graph: Graph) -> Ints:
    return name_by_first_member(_components_below(graph, np.arange(graph.node_count)))


def cyclic_edges(graph: Graph, components: Ints) -> Flags:
    """The edges inside a component."""
    inside: Flags = np.repeat(components, out_degrees(graph)) == components[graph.heads]
    return inside


def weak_components(graph: Graph) -> Ints:
    lowest = np.arange(graph.node_count, dtype=np.int32)
    _join(graph.tails, graph.heads, lowest)
    return lowest


def name_by_first_member(labels: ArrayLike) -> Ints:
    """Call each component by its lowest node, so that memory and GDS give the same labels."""
    component = np.asarray(labels)
    count = len(component)
    # Sorting takes several times the memory, so it is only for labels that cannot be indices.
    if not (count and component.min() >= 0 and component.max() < count):
        _, component = np.unique(component, return_inverse=True)
    first = np.full(count, count, np.int32)
    np.minimum.at(first, component, np.arange(count, dtype=np.int32))
    return first.take(component)


def is_acyclic(graph: Graph) -> bool:
    return bool((strong_components(graph) == np.arange(graph.node_count)).all())


def reach(graph: Graph, sources: Ints) -> Flags:
    """The sources and every node downstream of one."""
    return _components_below(graph, sources) >= 0


def _components_below(graph: Graph, roots: ArrayLike) -> Ints:
    """For each node that the roots reach, a node of its strong component. For the others -1."""
    count = graph.node_count
    nodes = records(count + 1, mark=np.uint32, first_edge=np.int32)
    nodes["first_edge"] = graph.out_start
    path = records(count, node=np.int32, edge=np.int32, end=np.int32, entered=np.int32)
    _tarjan(graph.heads, np.array(roots, np.int32), nodes, path, np.empty(count, np.int32))
    marks = nodes["mark"][:count]
    return np.where(marks, (marks - _DONE).astype(np.int32), np.int32(-1))


@no_alloc_kernel
def _tarjan(heads: Ints, roots: Ints, nodes: Records, path: Records, waiting: Ints) -> None:
    """Tarjan (1972), with one mark for each node, so that an edge costs one look at memory.

    The mark is 0 until the node is entered. It then is the earliest time of entry that the node is
    known to lead back to, and the node is in `waiting`, until it has a component.
    """
    clock = waiting_count = 0
    for root in roots:
        entering, depth = (-1 if nodes[root].mark else as_long(root)), 0
        while depth or entering >= 0:
            if entering >= 0:
                clock, waiting[waiting_count] = clock + 1, entering
                _enter(nodes, path[depth], entering, clock)
                depth, waiting_count = depth + 1, waiting_count + 1
            visit = path[depth - 1]
            entering = _next_head(heads, nodes, visit)
            if entering >= 0:
                continue
            depth -= 1
            prefetch(heads, path[max(depth - FAR, 0)].edge)
            prefetch(nodes, path[max(depth - FAR, 0)].node)
            while nodes[visit.node].mark == visit.entered:
                waiting_count -= 1
                nodes[waiting[waiting_count]].mark = _DONE + visit.node


@no_alloc_helper
def _enter(nodes: Records, visit: Record, node: int, clock: int) -> None:
    visit.node, visit.edge, visit.end = node, nodes[node].first_edge, nodes[node + 1].first_edge
    visit.entered = nodes[node].mark = clock


@no_alloc_helper
def _next_head(heads: Ints, nodes: Records, visit: Record) -> int:
    """The next head to enter, or -1. Its edge is looked at again on the way back, for its mark."""
    own = nodes[visit.node]
    while visit.edge < visit.end:
        head = heads[visit.edge]
        if not nodes[head].mark:
            return as_long(head)
        own.mark = min(own.mark, nodes[head].mark)
        visit.edge += 1
    return -1


@no_alloc_kernel
def _join(tails: Ints, heads: Ints, lowest: Ints) -> None:
    """Union-find with path halving. Each node points to a lower one of its set, or to itself."""
    for edge in range(len(tails)):
        prefetch(lowest, upcoming(heads, edge + FAR))
        one, other = tails[edge], heads[edge]
        while lowest[one] != one:
            lowest[one] = lowest[lowest[one]]
            one = lowest[one]
        while lowest[other] != other:
            lowest[other] = lowest[lowest[other]]
            other = lowest[other]
        lowest[max(one, other)] = min(one, other)
    for node in range(len(lowest)):
        lowest[node] = lowest[lowest[node]]
