"""Bounds that count guards: half-way through a strong component, many must stand at once."""

import math
from functools import cached_property

import numpy as np

from netclear.game.bounds.routing import heaviest_loads
from netclear.game.bounds.two_way import two_way_edges
from netclear.game.graph import Graph, build_graph, flagged_out_degrees
from netclear.game.structure import cyclic_edges
from netclear.runtime.arrays import Ints, Longs, stable_order

# All routing on one graph does this much work, however large the graph is: about 1 for each edge
# and `_WORK_A_NODE` for each node, for each root.
_ROUTING_WORK, _WORK_A_NODE = 16_000_000, 4
_MOST_COMPONENTS = 16
_FEWEST_ROOTS, _MOST_ROOTS, _ROOTS_A_NODE = 32, 400, 2
# Covers the rounding of floating-point sums, always on the side of a lower bound.
_MARGIN = 1 - 1e-9


class GuardedPart:
    """One strong component. A node is started once one of its out-edges is clear."""

    def __init__(self, whole: Graph, nodes: Longs, root_count: int) -> None:
        self._whole, self.nodes, self.root_count = whole, nodes, root_count

    @cached_property
    def guards(self) -> Longs:
        """Entry `x` is the fewest guards there can be while `x` nodes are started."""
        count, whole = len(self.nodes), self._whole
        number = np.full(whole.node_count, -1, np.int32)
        number[self.nodes] = np.arange(count)
        tails, heads = number[whole.tails], number[whole.heads]
        inside = (tails >= 0) & (heads >= 0)
        loads = heaviest_loads(build_graph(count, tails[inside], heads[inside]), self.root_count)
        started = np.arange(count)
        crossing = np.minimum(started, count - started)
        return np.searchsorted(np.append(0, loads), crossing * _MARGIN)

    @property
    def searchers(self) -> int:
        return int(self.guards.max()) + 1

    def placements(self, searchers: int) -> int:
        """The fewest placements on this component, those of standing guards included."""
        count = len(self.nodes)
        # Routing cannot show more guards than it has roots, and a few guards change little.
        if searchers >= min(count, 2 * self.root_count):
            return count
        guards, searchers = self.guards, max(searchers, self.searchers)
        farthest = np.maximum.accumulate(np.arange(count) + searchers - guards)
        earliest = np.searchsorted(farthest, np.arange(1, count + 1))
        # Guards rise and then fall with the started nodes, so a range has its fewest at an end.
        standing = np.minimum(guards[earliest], guards)
        return math.ceil(float(np.sum(searchers / (searchers - standing))) * _MARGIN)


def guarded_parts(graph: Graph, components: Ints) -> list[GuardedPart]:
    """The largest strong components, as far as routing them is affordable."""
    cyclic_degrees = flagged_out_degrees(graph, cyclic_edges(graph, components))
    edge_counts = np.bincount(components, cyclic_degrees).astype(np.int32)
    # With one-way edges, each root is routed in both directions.
    is_symmetric = np.count_nonzero(two_way_edges(graph)) == edge_counts.sum()
    parts, work = [], _ROUTING_WORK // (1 if is_symmetric else 2)
    names = np.flatnonzero(edge_counts)
    for name in names[stable_order(-edge_counts[names])[:_MOST_COMPONENTS]]:
        nodes, edge_count = np.flatnonzero(components == name), int(edge_counts[name])
        cost = edge_count + _WORK_A_NODE * len(nodes)
        root_count = min(work // cost, _MOST_ROOTS, _ROOTS_A_NODE * len(nodes))
        if work >= _FEWEST_ROOTS * cost:
            parts.append(GuardedPart(graph, nodes, root_count))
            work -= root_count * cost
    return parts
