"""Bounds that count the placements needed to bring the two ends of every edge together."""

from collections.abc import Iterable

import numpy as np

from netclear.game.bounds.guarding import GuardedPart
from netclear.game.bounds.two_way import two_way_edges
from netclear.game.graph import Graph, flagged_out_degrees, in_degrees, out_degrees
from netclear.game.structure import weak_components


def paper_bound(node_count: int, searchers: int) -> int:
    """The paper's Theorem 1. It holds only where the nodes are all weakly connected.

    >>> paper_bound(9, 4)
    3
    """
    return max(0, -(-(node_count - 1) // (searchers - 1)))


class Placements:
    """Counts in each weak component, and adds up."""

    def __init__(self, graph: Graph) -> None:
        two_way = flagged_out_degrees(graph, two_way_edges(graph))
        self._neighbours = in_degrees(graph) + out_degrees(graph) - two_way
        self._component = weak_components(graph)
        self._sizes = np.bincount(self._component)

    def needed(self, searchers: int, parts: Iterable[GuardedPart]) -> int:
        others = searchers - 1
        tree_edges = np.maximum(self._sizes - 1, 0)
        by_connectivity = tree_edges - (-tree_edges // others)
        visits = -(-self._neighbours // others)
        by_degree = np.bincount(self._component, visits)
        for part in parts:
            for_guards = part.placements(searchers) - visits[part.nodes].sum()
            by_degree[self._component[part.nodes[0]]] += max(0, for_guards)
        return int(np.maximum(by_connectivity, by_degree).sum())
