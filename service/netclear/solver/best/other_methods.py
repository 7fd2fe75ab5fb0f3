"""Where else a better schedule may come from: the paper's strategies, and the exact search."""

import math
import time
from dataclasses import replace

from netclear.game.bounds import Bounds
from netclear.game.schedule import Schedule
from netclear.solver import exact
from netclear.solver.best.passes import SearchPass
from netclear.solver.exact import Outcome
from netclear.solver.options import PlanOptions
from netclear.solver.paper import paper_schedules, plan_paper
from netclear.solver.problem import Problem
from netclear.solver.tuning import TUNING


class OtherMethods:
    """Plank, splitting and the exact search, on one problem."""

    def __init__(self, problem: Problem, bounds: Bounds) -> None:
        self._problem, self._bounds = problem, bounds
        self._paper: dict[int, list[Schedule]] = {}

    def shortest(self, searchers: int, known: Schedule, search_pass: SearchPass) -> Outcome:
        """The shortest of `known` and their schedules within `searchers`."""
        if known.length > self._bounds.steps(searchers):
            others = self.paper(searchers, search_pass)
            known = min([known, *others], key=lambda other: other.length)
        is_final = not self._is_only_a_start(known, search_pass.options)
        return exact.shortest_schedule(
            self._problem,
            searchers,
            known=known,
            effort=search_pass.effort * (1.0 if is_final else TUNING.exact.share_for_start),
            stop_at=monotonic_stop(search_pass),
        )

    def _is_only_a_start(self, known: Schedule, options: PlanOptions) -> bool:
        """Whether a search for priority or travel goes on from it, and gives up steps anyway."""
        if options.seeks_short_travel:
            return known.length <= (options.deadline or 0)
        return bool(len(self._problem.priority))

    def narrowest(self, deadline: int | None, known: Schedule, search_pass: SearchPass) -> Outcome:
        """The narrowest of `known` and their schedules that meet the deadline, if any."""
        if known.width > self._bounds.searchers(deadline):
            narrower = self.paper(known.width - 1, search_pass)
            narrower = [other for other in narrower if other.length <= (deadline or other.length)]
            plain = replace(search_pass.options, searchers=None, sweepers=None, hubs=0)
            for strategy in ("plank", "splitting") if narrower else ():
                options = replace(plain, deadline=deadline, fewest=not deadline, strategy=strategy)
                narrower.append(plan_paper(self._problem, options).schedule)
            known = min([known, *narrower], key=lambda other: other.width)
        return exact.narrowest_schedule(
            self._problem,
            deadline,
            least=self._bounds.searchers(deadline),
            known=known,
            effort=search_pass.effort,
            stop_at=monotonic_stop(search_pass),
        )

    def paper(self, searchers: int, search_pass: SearchPass) -> list[Schedule]:
        """What Plank and splitting win with, unless a time limit leaves no room for them."""
        seconds = TUNING.goals.paper_seconds_per_edge * len(self._problem.graph.tails)
        has_time = seconds < max(TUNING.goals.paper_free_seconds, search_pass.seconds_left)
        if searchers not in self._paper and has_time:
            self._paper = {searchers: paper_schedules(self._problem, searchers)}
        return self._paper.get(searchers, [])


def monotonic_stop(search_pass: SearchPass) -> float | None:
    """The end of the pass as a `time.monotonic()` value."""
    seconds_left = search_pass.ends_at - time.time()
    return None if math.isinf(seconds_left) else time.monotonic() + seconds_left
