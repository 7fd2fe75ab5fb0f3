"""The goals that a user can set: a budget, a deadline, the fewest searchers, or a curve."""

from dataclasses import replace

import numpy as np

from netclear.errors import TooFewSearchersError
from netclear.game.schedule import Schedule, from_steps
from netclear.runtime.arrays import Ints
from netclear.runtime.executors import Executor
from netclear.runtime.progress import Progress
from netclear.solver.best.deadline import all_at_once, narrowest_in_time
from netclear.solver.best.other_methods import OtherMethods
from netclear.solver.best.passes import SearchPass, first_pass, passes
from netclear.solver.best.planner import Planner
from netclear.solver.cutoff import current_cutoff
from netclear.solver.options import PlanOptions
from netclear.solver.problem import Problem, Solution
from netclear.solver.tuning import TUNING


class BestPlanner:
    """Plans one problem. Asked for ever larger teams, it builds on what it found for the last."""

    def __init__(self, problem: Problem, executor: Executor, progress: Progress) -> None:
        self._slots = executor.slots
        self._search = _Search(problem, executor, progress) if len(problem.graph.tails) else None

    def plan(
        self, options: PlanOptions, share: float = 1.0, known: Schedule | None = None
    ) -> Solution:
        """Plan for `options.searchers`, `options.deadline` or else the fewest searchers.

        For a given team, `share` scales the effort, and the plan is no longer than a `known` one.
        """
        if self._search is None:
            return _nothing_to_do(options.searchers)
        cutoff, found = current_cutoff(), None
        try:
            if not cutoff.stops_search():
                found = self._search.pursue(
                    first_pass(options, self._slots, cutoff.at), share, known
                )
        except TooFewSearchersError:
            if not cutoff.stops_search():
                raise
        if found and not cutoff.stops_search():
            return found
        # A search that is stopped may still be in its first stage, so a brief one runs them all.
        seconds = max(cutoff.closing_seconds_left / 2, TUNING.replanning.shortest_time_limit)
        brief = replace(options, time_limit=min(seconds, options.time_limit or seconds))
        return self._search.finish(first_pass(brief, self._slots), found, known)

    def spread_teams(self, options: PlanOptions, count: int) -> list[int]:
        """Up to `count` team sizes that win, from about the fewest to nearly all nodes."""
        if self._search is None:
            return []
        search_pass = first_pass(options, self._slots, current_cutoff().at)
        return self._search.spread_budgets(count, search_pass)


def plan_best(
    problem: Problem, options: PlanOptions, executor: Executor, progress: Progress
) -> Solution:
    return BestPlanner(problem, executor, progress).plan(options)


def _nothing_to_do(searchers: int | None) -> Solution:
    return Solution(from_steps([]), 0, searchers or 0, None if searchers else 0)


class _Search:
    def __init__(self, problem: Problem, executor: Executor, progress: Progress) -> None:
        self._planner = Planner(problem, executor, progress)
        self._others = OtherMethods(problem, self._planner.bounds)
        # The latest timing. Budgets only rise from one call to the next, so it always fits.
        self._times: Ints | None = None

    def pursue(self, search_pass: SearchPass, share: float, known: Schedule | None) -> Solution:
        options = search_pass.options
        if options.searchers is not None:
            return self.shortest(options.searchers, search_pass, share, known)
        if options.deadline is not None:
            return self.in_time(options.deadline, search_pass)
        return self.fewest(search_pass)

    def finish(
        self, search_pass: SearchPass, found: Solution | None, known: Schedule | None
    ) -> Solution:
        """Pursue the goal once more, and give something no worse than what was `found`."""
        if found is None:
            return self.pursue(search_pass, 1.0, known)
        if search_pass.options.searchers is not None:
            again = self.pursue(search_pass, 1.0, found.schedule)
            return replace(again, lower_bound=max(again.lower_bound, found.lower_bound))
        # The team may shrink now, and the latest timing would no longer fit.
        self._times = None
        both = found, self.pursue(search_pass, 1.0, known)
        return min(both, key=lambda one: (one.schedule.width, one.schedule.length))

    def shortest(
        self,
        searchers: int,
        search_pass: SearchPass,
        share: float = 1.0,
        known: Schedule | None = None,
    ) -> Solution:
        """`share` of the effort goes to the length; the order always gets all of it."""
        planner, bound = self._planner, 0
        team = min(searchers, planner.prepared.graph.node_count)
        if team < planner.width and known is None:
            known = self._any_within(team, search_pass)
        for current in passes(search_pass):
            if team >= planner.width:
                schedule = planner.prepared.schedule(self._improve(team, current, share))
                known = schedule if known is None or schedule.length < known.length else known
            assert known is not None
            outcome = self._others.shortest(team, known, current.scaled(share))
            known, bound = outcome.schedule or known, max(bound, outcome.bound)
            if known.length <= bound:
                break
        assert known is not None
        return self._solution(known, bound, searchers)

    def fewest(self, search_pass: SearchPass) -> Solution:
        schedule, bound = self._narrowest(
            0, search_pass.with_time_share(1 - TUNING.goals.share_for_length)
        )
        solution = self.shortest(
            schedule.width, search_pass, TUNING.goals.share_for_length, schedule
        )
        return replace(solution, searchers_bound=bound)

    def in_time(self, deadline: int, search_pass: SearchPass) -> Solution:
        planner, bound = self._planner, 0
        timely = all_at_once(planner)
        schedule = planner.prepared.schedule(timely.times)
        for current in passes(search_pass):
            timely = narrowest_in_time(planner, deadline, timely, current)
            if timely.searchers < schedule.width:
                schedule = planner.prepared.schedule(timely.times)
            outcome = self._others.narrowest(deadline, schedule, current)
            schedule, bound = outcome.schedule or schedule, max(bound, outcome.bound)
            if schedule.width <= bound:
                break
        width = schedule.width
        if width <= planner.width:
            # The guards set the team, not the deadline, so there may be steps to spare.
            solution = self.shortest(width, search_pass, TUNING.goals.share_for_length, schedule)
        else:
            solution = self._solution(schedule, planner.bounds.steps(width), width)
        return replace(solution, searchers_bound=bound)

    def spread_budgets(self, points: int, search_pass: SearchPass) -> list[int]:
        planner = self._planner
        planner.order_for(planner.width, search_pass)
        spread = np.geomspace(planner.width, planner.prepared.graph.node_count, points + 1)
        return [round(budget) for budget in spread[:-1].tolist()]

    def _improve(self, searchers: int, search_pass: SearchPass, share: float) -> Ints:
        planner = self._planner
        if self._times is None:
            self._times = planner.filler.once(searchers)
        if self._times.max() > planner.bounds.steps(searchers):
            planner.order_for(searchers, search_pass)
            self._times = planner.shortest(searchers, search_pass.scaled(share), self._times)
        return self._times

    def _any_within(self, searchers: int, search_pass: SearchPass) -> Schedule:
        """Search as for the fewest searchers, so that the number which that gives wins here."""
        schedule, bound = self._narrowest(searchers, search_pass)
        if schedule.width <= searchers:
            return schedule
        for other in self._others.paper(searchers, search_pass):
            return other
        raise _too_few(searchers, schedule.width, bound)

    def _narrowest(self, enough: int, search_pass: SearchPass) -> tuple[Schedule, int]:
        """A narrow schedule, of any length, and a width below which there is none."""
        planner, schedule, bound, filled = self._planner, None, 0, None
        for current in passes(search_pass):
            planner.order_for(enough, current)
            # Time may run out here, so the fill is for the whole team and not just the width.
            if schedule is None or max(planner.width, enough) != filled:
                filled = max(planner.width, enough)
                self._times = planner.filler.once(filled)
                if schedule is None or filled < schedule.width:
                    schedule = planner.prepared.schedule(self._times)
            if schedule.width > enough:
                outcome = self._others.narrowest(None, schedule, current)
                schedule, bound = outcome.schedule or schedule, max(bound, outcome.bound)
            if schedule.width <= max(enough, bound):
                break
        assert schedule is not None
        return schedule, bound

    def _solution(self, schedule: Schedule, bound: int, budget: int) -> Solution:
        waiting = self._planner.prepared.waiting_nodes(self._planner.orders.best.order)
        return Solution(schedule, bound, budget, feedback_set=waiting)


def _too_few(searchers: int, fewest: int, bound: int) -> TooFewSearchersError:
    if bound >= fewest:
        outlook = "Fewer is proven impossible."
    elif searchers < bound:
        outlook = (
            f"Fewer than {bound:,} is proven impossible; from there up to {fewest - 1:,} "
            "no plan was found, but one may exist."
        )
    else:
        outlook = (
            "No plan with fewer was found, but that is not proven impossible; "
            "more effort or a time limit may find one."
        )
    return TooFewSearchersError(
        f"{searchers:,} searchers are too few. The fewest that we can win with is {fewest:,}, "
        f"guards included. {outlook}",
        fewest,
        searchers < bound,
    )
