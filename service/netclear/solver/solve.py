"""The one way into the solver: sends a request to its strategy."""

from dataclasses import replace
from functools import cached_property

from netclear.errors import BadInputError, TooFewStepsError
from netclear.game.schedule import Schedule
from netclear.runtime.executors import Executor
from netclear.runtime.progress import Progress
from netclear.solver.best import BestPlanner
from netclear.solver.options import PlanOptions
from netclear.solver.paper import plan_paper
from netclear.solver.priority import hasten
from netclear.solver.problem import Problem, Solution
from netclear.solver.stages import Clock
from netclear.solver.travel.moves import reduce_moves
from netclear.solver.travel.search import ACTIVITY, shorten_travel
from netclear.solver.tuning import TUNING


class Solver:
    """Solves one problem, once for a plan or for team after team of a curve. Teams must rise."""

    def __init__(self, problem: Problem, executor: Executor, progress: Progress) -> None:
        self._problem, self._executor, self._progress = problem, executor, progress
        self._latest: Schedule | None = None

    @cached_property
    def best(self) -> BestPlanner:
        return BestPlanner(self._problem, self._executor, self._progress)

    def solve(self, options: PlanOptions, share: float = 1.0) -> Solution:
        """`share` of the effort goes to shortening the plan for a given team."""
        if not options.seeks_short_travel:
            return self.solve_but_for_travel(options, share)
        clock = Clock(options)
        solution = self.solve_but_for_travel(clock.share(TUNING.routes.time_for_steps), share)
        if options.time_limit is not None and is_late(solution, options):
            solution = self.solve_but_for_travel(clock.share(), share)
        require_in_time(solution, options)
        schedule = shorten_travel(
            self._problem, solution.schedule, clock.share(), self._executor, self._progress
        )
        return replace(solution, schedule=schedule)

    def solve_but_for_travel(self, options: PlanOptions, share: float = 1.0) -> Solution:
        """Given both a team and a deadline, this is a short plan for the team, even if late."""
        problem = self._problem
        if not options.has_goal:
            raise BadInputError("Give one of searchers, deadline, fewest and sweepers.")
        require_strategy_for(problem, options)
        if options.strategy != "best":
            self._progress(f"Planning with {options.strategy}", None)
            return plan_paper(problem, options)
        if options.sweepers is not None:
            # `best` has no fixed guards, so it gets the whole team that Plank would field.
            team = plan_paper(problem, replace(options, strategy="plank")).schedule.width
            options = replace(options, sweepers=None, searchers=max(team, options.sweepers))
        clock = Clock(options)
        plain = clock.share(TUNING.priority.time_without) if len(problem.priority) else options
        solution = self.best.plan(plain, share, self._latest)
        self._progress(ACTIVITY, None)
        self._latest = reduce_moves(problem.graph, solution.schedule, problem.held)
        solution = replace(solution, schedule=self._latest)
        if not len(problem.priority) or not self._latest.length or is_late(solution, options):
            return solution
        # The bounds hold for every plan, so they stay as they are.
        team, rest = options.searchers or self._latest.width, clock.share()
        schedule = hasten(problem, self._latest, team, rest, self._executor, self._progress)
        schedule = reduce_moves(problem.graph, schedule, problem.held, priority=problem.priority)
        return replace(solution, schedule=schedule)


def require_strategy_for(problem: Problem, options: PlanOptions) -> None:
    if len(problem.priority) and options.strategy != "best":
        raise BadInputError(
            f"The strategy {options.strategy} follows the paper, which has no priority nodes. "
            "Leave them out, or use the strategy best."
        )


def is_late(solution: Solution, options: PlanOptions) -> bool:
    return options.deadline is not None and solution.schedule.length > options.deadline


def require_in_time(solution: Solution, options: PlanOptions) -> None:
    """Refuse the deadline if `solution`, the shortest that was found for the team, misses it."""
    if options.deadline is None or not is_late(solution, options):
        return
    steps, bound = solution.schedule.length, solution.lower_bound
    if bound >= steps:
        outlook = "Fewer is proven impossible."
    elif options.deadline < bound:
        outlook = f"Fewer than {bound:,} is proven impossible."
    else:
        outlook = "A shorter plan is not proven impossible; more effort may find one."
    raise TooFewStepsError(
        f"A deadline of {options.deadline:,} is too short for {options.searchers:,} searchers. "
        f"The fewest steps that we found for them are {steps:,}. {outlook}",
        steps,
        options.deadline < bound,
    )
