"""Gives each stay to the searcher that makes the total travel least.

A searcher's route is a chain of *links*: from its start to a stay, from each stay to a later one,
and from the last to its end. Each start and each stay has one link out, and each stay and each end
one link in, so choosing the links is an assignment problem. Any set of links may be chosen afresh
among themselves, which is how a plan that is too large for one matrix is improved.
"""

import math
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from netclear.game.places import Places
from netclear.game.schedule import Schedule, count_standing
from netclear.runtime.arrays import Flags, Floats, Ints, Longs
from netclear.solver.itineraries import number_as_wished
from netclear.solver.tuning import TUNING

NOWHERE = -1


def assign_searchers(
    schedule: Schedule,
    places: Places,
    team: Ints,
    whereabouts: Mapping[int, int] | None = None,
    standing: Collection[int] = (),
    first_step: int = 1,
) -> Ints:
    """A searcher of `team` for each stay, such that they travel least together.

    `team` has at least as many searchers as the schedule is wide, and all of them may be used.
    `whereabouts` gives the node at which a searcher is before `first_step`. The others are placed
    for free, and are called in the order of `team`. Those who are `standing` were at work in the
    step before, and keep their node if it is occupied in `first_step`.

    The total is the least possible, but for plans beyond the limits in `TUNING.assignment`.

    >>> from netclear.game.graph import build_graph
    >>> from netclear.game.schedule import from_steps
    >>> places = Places.of(build_graph(4, [], []), np.array([[0, 0], [9, 0], [8, 0], [1, 0]]))
    >>> assign_searchers(from_steps([{0, 1}, {2, 3}]), places, np.array([1, 2])).tolist()
    [1, 2, 2, 1]
    """
    if not len(schedule.nodes):
        return np.empty(0, np.int32)
    whereabouts, team = whereabouts or {}, np.asarray(team, np.int32)
    starts = np.array([whereabouts.get(searcher, NOWHERE) for searcher in team.tolist()], np.int32)
    # No plan has work for more new searchers than it has stays.
    is_called = (starts != NOWHERE) | (np.cumsum(starts == NOWHERE) <= len(schedule.nodes))
    team, starts = team[is_called], starts[is_called]
    keeper = np.zeros(len(places.points), np.int32)
    stands = np.flatnonzero(np.isin(team, list(standing)) & (starts != NOWHERE))
    keeper[starts[stands]] = stands + 1
    wishes = np.where(schedule.first == first_step, keeper[schedule.nodes], 0).astype(np.int32)
    everyone = np.arange(1, len(team) + 1, dtype=np.int32)
    turns = number_as_wished(schedule, wishes, wishes > 0, everyone) - 1
    links = _Links(schedule, places, starts, turns)
    links.shorten(np.flatnonzero(~np.isin(links.following, np.flatnonzero(wishes))))
    searchers: Ints = team[_in_order_of_call(links.turns(), starts == NOWHERE)]
    return searchers


class _Links:
    """Link `i` leaves stay `i`, and the links after those of the stays leave the starts.

    following: the stay that each link leads to, or the number of stays for an end.
    """

    def __init__(self, schedule: Schedule, places: Places, starts: Ints, turns: Ints) -> None:
        self._places, self._count = places, len(turns)
        self._from = np.append(schedule.nodes, starts)
        self._left = np.append(schedule.last, np.zeros_like(starts))
        self._to = np.append(schedule.nodes, NOWHERE)
        self._due = np.append(schedule.first, schedule.length + 1)
        self._team = len(starts)
        loads = count_standing(schedule.first, schedule.last, schedule.length)
        self._full_steps = np.append(0, np.cumsum(loads == self._team))
        self.following = np.full(len(self._from), self._count)
        route = np.argsort(turns, kind="stable")
        is_first = np.append(True, turns[route[1:]] != turns[route[:-1]])
        self.following[np.where(is_first, self._count + turns[route], np.roll(route, 1))] = route

    def shorten(self, links: Longs) -> None:
        """No link passes a step in which all are at work, so each part between two is exact."""
        tuning, random = TUNING.assignment, np.random.default_rng(0)
        parts = self._full_steps[self._left[links]]
        order, sizes = np.argsort(parts, kind="stable"), np.bincount(parts)
        links, ends = links[order], sizes.cumsum()
        size = int(np.clip(tuning.cells / tuning.rounds / len(links), *tuning.block_sizes))
        is_exact = sizes.max() <= tuning.most_exact and (sizes**2).sum() <= tuning.cells
        start = 0
        # Small parts go together, since each call has its overhead.
        while start < len(links):
            within = np.searchsorted(ends, [start, start + tuning.block_sizes[0]], "right")
            stop = ends[max(within[0], within[1] - 1)]
            part, start = links[start:stop], stop
            if is_exact or len(part) <= size:
                self._relink(part)
                continue
            for done in range(tuning.rounds):
                for block in self._blocks(part, size, done, random):
                    self._relink(block)

    def turns(self) -> Longs:
        """For each stay, the start that its route begins at."""
        origin = np.arange(len(self.following))
        leads_on = self.following < self._count
        origin[self.following[leads_on]] = np.flatnonzero(leads_on)
        while (origin < self._count).any():
            origin = origin[origin]
        return origin[: self._count] - self._count

    def _relink(self, links: Longs) -> None:
        # Importing this takes longer than planning a small network.
        from scipy.optimize import linear_sum_assignment

        targets = self.following[links]
        leaving, reaching = self._from[links], self._to[targets]
        costs = self._places.distances(leaving[:, None], reaching)
        costs[leaving == NOWHERE] = costs[:, reaching == NOWHERE] = 0
        costs[self._left[links][:, None] >= self._due[targets]] = np.inf
        self.following[links] = targets[linear_sum_assignment(costs)[1]]

    def _blocks(
        self, links: Longs, size: int, done: int, random: np.random.Generator
    ) -> Iterator[Longs]:
        """Links that are close in time and, once they are short enough to tell, in space."""
        links = random.permutation(links)
        # A link may be exchanged at any time while its searcher waits, so look at both its ends.
        when = self._left[links] + 1 if done % 2 else self._due[self.following[links]]
        links = links[np.argsort(when, kind="stable")]
        band = size * math.ceil(2 * self._team / size) if done else size
        shift = round(band * (done * (math.sqrt(5) - 1) / 2 % 1))
        leaving, reaching = self._from[links], self._to[self.following[links]]
        leaving = np.where(leaving == NOWHERE, reaching, leaving)
        reaching = np.where(reaching == NOWHERE, leaving, reaching)
        middles = self._places.points[leaving] + self._places.points[reaching]
        # Turned, so that each round cuts along other lines.
        turned = middles @ np.linalg.qr(random.normal(size=(3, 3)))[0]
        for part in np.split(np.arange(len(links)), np.arange(shift or band, len(links), band)):
            yield from (links[district] for district in _districts(turned, part, size))


def _districts(points: Floats, chosen: Longs, size: int) -> Iterator[Longs]:
    """Cut the chosen points across their widest axis until no set has more than `size`."""
    waiting = [chosen]
    while waiting:
        members = waiting.pop()
        if len(members) <= size:
            yield members
            continue
        along = points[members, np.ptp(points[members], axis=0).argmax()]
        half = size * (math.ceil(len(members) / size) // 2)
        waiting += np.split(members[np.argsort(along, kind="stable")], [half])


def _in_order_of_call(turns: Longs, is_new: Flags) -> Longs:
    """New searchers are all alike, so the first of them gets the route that begins first."""
    begins = np.full(len(is_new), len(turns))
    np.minimum.at(begins, turns, np.arange(len(turns)))
    new, renamed = np.flatnonzero(is_new), np.arange(len(is_new))
    renamed[new[np.argsort(begins[new], kind="stable")]] = new
    return renamed[turns]
