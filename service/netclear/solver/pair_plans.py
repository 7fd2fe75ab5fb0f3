"""A plan as one step for each pair of adjacent nodes, in which its one or two edges are cleared.

The rules of best/timing.py turn any such timing into a winning schedule. The searches for priority
and for travel both take a schedule apart in this way, change the timing, and put it together again.
"""

from typing import NamedTuple

import numpy as np

from netclear.game.graph import in_degrees
from netclear.game.schedule import Schedule
from netclear.runtime.arrays import Flags, Ints, Records, records, stable_order
from netclear.solver.best.improving.windows import adjacent_pairs, edge_times
from netclear.solver.best.timing import guard_spans, schedule_of
from netclear.solver.clearings import earliest_clearings, stays_by_node
from netclear.solver.problem import Problem


class PairGraph(NamedTuple):
    """Node v has the slots `starts[v]` up to `starts[v + 1]`, one for each pair that it is in.

    slots: the `pair`, its `other` end, whether an edge of it `leaves` and `enters` the node, and
        whether it `decides` when the node is clean: as for the referee, an in-edge does, or an
        out-edge of a node that has no other.
    ends: for each pair its `tail` and `head`, and whether it is `mutual`.
    """

    starts: Ints
    slots: Records
    ends: Records
    is_held: Flags


class PairedProblem:
    """A problem's pairs, and the ways between their timings and schedules."""

    def __init__(self, problem: Problem) -> None:
        self.problem, graph = problem, problem.graph
        self._held = problem.held[in_degrees(graph)[problem.held] > 0]
        self._pairs = pairs = adjacent_pairs(graph, self._held)
        count = len(pairs.edges)
        ends = records(count, tail=np.int32, head=np.int32, mutual=np.bool_)
        ends["tail"], ends["head"] = graph.tails[pairs.edges], graph.heads[pairs.edges]
        ends["mutual"] = pairs.edges != pairs.opposites
        owners = np.append(ends["tail"], ends["head"])
        order = stable_order(owners)
        flags = dict.fromkeys(["leaves", "enters", "decides"], np.bool_)
        slots = records(2 * count, pair=np.int32, other=np.int32, **flags)
        slots["pair"], slots["other"] = order % count, np.roll(owners, count)[order]
        mutual = ends["mutual"][slots["pair"]]
        slots["leaves"], slots["enters"] = mutual | (order < count), mutual | (order >= count)
        slots["decides"] = slots["enters"] | (in_degrees(graph) == 0)[owners[order]]
        starts = np.searchsorted(owners[order], np.arange(graph.node_count + 1)).astype(np.int32)
        is_held = np.zeros(graph.node_count, np.bool_)
        is_held[self._held] = True
        self.graph = PairGraph(starts, slots, ends, is_held)
        # The pairs that the priority nodes need, each with its node.
        chosen = np.flatnonzero(slots["decides"] & np.isin(owners[order], problem.priority))
        self.awaited: Ints = slots["pair"][chosen]
        self.awaited_by: Ints = owners[order[chosen]]

    def timing(self, schedule: Schedule) -> Ints | None:
        """A timing that needs no placement beyond those of a winning `schedule`, and cleans no
        node later. None if the schedule lets a held guard go too soon."""
        graph, pairs = self.problem.graph, self._pairs
        stays = stays_by_node(schedule, graph.node_count)
        clearings = earliest_clearings(graph, stays)
        if clearings is None:
            return None
        times = clearings.step
        first_out, last_in = guard_spans(graph, self._held, times)
        posts = stays.start[self._held]
        if ((stays.first[posts] > 1) | (stays.last[posts] < last_in[self._held])).any():
            return None
        # The tail of the earlier edge stands until the later one. Its head can take both edges as
        # soon as it is a guard anyway, or is clean.
        is_earlier = times[pairs.edges] <= times[pairs.opposites]
        earlier = np.where(is_earlier, pairs.edges, pairs.opposites)
        later = np.where(is_earlier, pairs.opposites, pairs.edges)
        free_from: Ints = np.minimum(first_out, last_in)[graph.heads[earlier]]
        return free_from.clip(times[earlier], times[later])

    def edge_times(self, times: Ints) -> Ints:
        return edge_times(self._pairs, times)

    def schedule(self, times: Ints) -> Schedule:
        return schedule_of(self.problem.graph, self._held, self.edge_times(times))

    def clean_from(self, times: Ints) -> Ints:
        """The step after which each priority node is clean for good, and 0 for other nodes."""
        steps = np.zeros(self.problem.graph.node_count, np.int32)
        np.maximum.at(steps, self.awaited_by, times[self.awaited])
        return steps
