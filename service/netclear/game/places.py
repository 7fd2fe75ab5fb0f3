"""Where the nodes are, and how far searchers travel between them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netclear.game.graph import Graph
from netclear.runtime.arrays import Flags, Floats, Ints
from netclear.runtime.kernels import kernel

EARTH_RADIUS_KM = 6371.0088
# Larger coordinates count as unknown, since their squares would overflow.
_LARGEST = 1e150


@dataclass(frozen=True, eq=False)
class Places:
    """A place for every node.

    points: an (x, y, z) row for each node. On a plane z is 0. On the globe they are km from its
        centre, so that a straight line is always nearly the distance, and ranks as it does.
    estimated: the nodes that had no coordinates.
    """

    points: Floats
    on_globe: bool
    estimated: Flags

    @classmethod
    def of(cls, graph: Graph, positions: Floats | None, on_globe: bool = False) -> "Places | None":
        """From (x, y) or (longitude, latitude) rows. None unless two known places differ.

        A node without coordinates is put amid those of its neighbours that are fewer edges from
        a known place. One that no edges link to a known place is put amid all of them.

        >>> from netclear.game.graph import build_graph
        >>> positions = np.array([[0, 0], [np.nan, np.nan], [6, 8]])
        >>> Places.of(build_graph(3, [0, 1], [1, 2]), positions).distances([0, 0], [1, 2]).tolist()
        [5.0, 10.0]
        """
        if positions is None:
            return None
        is_known: Flags = np.abs(positions).max(axis=1) < _LARGEST
        known = positions[is_known].astype(np.float64)
        if not (known != known[:1]).any():
            return None
        points = np.empty((len(positions), 3))
        points[is_known] = _in_space(known) if on_globe else np.c_[known, np.zeros(len(known))]
        if not is_known.all():
            points[~is_known] = points[is_known].mean(axis=0)
            _estimate(graph, is_known, points)
        if on_globe:
            points *= EARTH_RADIUS_KM / np.linalg.norm(points, axis=1, keepdims=True).clip(1e-300)
        return cls(points, on_globe, ~is_known)

    def distances(self, starts: ArrayLike, ends: ArrayLike) -> Floats:
        """Between these nodes, which broadcast: in the file's units, or km along the globe."""
        one, other = np.asarray(starts, np.intp), np.asarray(ends, np.intp)
        axes = self.points.T[: 3 if self.on_globe else 2]
        lengths: Floats = np.sqrt(sum((axis[one] - axis[other]) ** 2 for axis in axes))
        if self.on_globe:
            lengths = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(lengths / 2 / EARTH_RADIUS_KM, 1))
        return lengths


class Travel(NamedTuple):
    """The distance that all searchers cover together, and the longest single move."""

    total: float
    longest: float


def measure_travel(
    places: Places,
    nodes: Ints,
    first: Ints,
    searchers: Ints,
    whereabouts: Mapping[int, int] | None = None,
) -> Travel:
    """The travel if `searchers[i]` comes to `nodes[i]` in step `first[i]`.

    `whereabouts` gives the node at which a searcher is beforehand. Any other searcher's first
    placement is free. An idle searcher waits where it was, and nobody returns at the end.
    """
    known = np.array(list((whereabouts or {}).items()), np.int64).reshape(-1, 2)
    who, where = np.append(known[:, 0], searchers), np.append(known[:, 1], nodes)
    order = np.lexsort((np.append(np.full(len(known), -1), first), who))
    who, where = who[order], where[order]
    moves = places.distances(where[:-1], where[1:])[who[:-1] == who[1:]]
    return Travel(float(moves.sum()), float(moves.max(initial=0)))


def _in_space(degrees: Floats) -> Floats:
    longitude, latitude = np.radians(degrees).T
    ring = np.cos(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])


@kernel
def _estimate(graph: Graph, is_known: Flags, points: Floats) -> None:
    """Breadth first from the known places, along edges in either direction."""
    depth, shares = np.full(len(points), -1, np.int32), np.zeros(len(points), np.int32)
    queue, front, back = np.empty(len(points), np.int32), 0, 0
    for node in range(len(points)):
        if is_known[node]:
            depth[node], queue[back], back = 0, node, back + 1
    while front < back:
        node, front = queue[front], front + 1
        for start, others in ((graph.out_start, graph.heads), (graph.in_start, graph.in_tails)):
            for other in others[start[node] : start[node + 1]]:
                if depth[other] < 0:
                    depth[other], queue[back], back = depth[node] + 1, other, back + 1
                if depth[other] > depth[node]:
                    shares[other] += 1
                    for axis in range(3):
                        gap = points[node, axis] - points[other, axis]
                        points[other, axis] += gap / shares[other]
