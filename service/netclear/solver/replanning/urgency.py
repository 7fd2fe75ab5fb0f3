"""What the priority nodes still need, part-way through an incident."""

import numpy as np

from netclear.game.graph import Graph, in_degrees
from netclear.game.schedule import Schedule
from netclear.runtime.arrays import Flags, Ints
from netclear.solver.replanning.positions import Position


class Urgency:
    """`clean` flags the nodes that the referee counts as clean after the played steps.

    The position alone cannot tell a node that was cleaned from a source that nothing leads into.
    Without `clean`, only a node with no in-edge at all is taken for such a source.
    """

    def __init__(self, position: Position, priority: Ints, clean: Flags | None) -> None:
        graph, self._position, self._priority = position.graph, position, priority
        self._is_priority = np.zeros(graph.node_count, np.bool_)
        self._is_priority[priority] = True
        self._is_origin = self._is_priority & (in_degrees(graph) == 0 if clean is None else ~clean)
        if len(priority):
            self._is_origin[graph.heads[position.dirty]] = False

    def waiting_on(self, graph: Graph) -> Ints:
        """The priority nodes that are not clean while the edges of `graph` are contaminated."""
        priority = self._priority
        return priority[(in_degrees(graph)[priority] > 0) | self._is_origin[priority]]

    def delay(self, schedule: Schedule) -> tuple[int, int]:
        """The new step after which all are clean for good, and the sum of those of each."""
        if not len(self._priority):
            return 0, 0
        graph = self._position.graph
        watched = self._is_priority[graph.heads] | self._is_origin[graph.tails]
        steps, edges, _ = self._position.replay(schedule, watched).changes.T
        clean_from = np.zeros(graph.node_count, np.int64)
        for counts, ends in ((self._is_priority, graph.heads), (self._is_origin, graph.tails)):
            np.maximum.at(clean_from, ends[edges], (steps - 1) * counts[ends[edges]])
        return int(clean_from.max()), int(clean_from.sum())
