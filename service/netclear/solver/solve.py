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
from netclear.solver.problem import Problem, Solution
from netclear.solver.travel.moves import reduce_moves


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
        problem = self._problem
        if not options.has_goal:
            raise BadInputError("Give one of searchers, deadline, fewest and sweepers.")
        if options.seeks_short_travel:
            return in_time(self.solve(replace(options, deadline=None), share), options)
        if options.strategy != "best":
            self._progress(f"Planning with {options.strategy}", None)
            return plan_paper(problem, options)
        if options.sweepers is not None:
            # `best` has no fixed guards, so it gets the whole team that Plank would field.
            team = plan_paper(problem, replace(options, strategy="plank")).schedule.width
            options = replace(options, sweepers=None, searchers=max(team, options.sweepers))
        solution = self.best.plan(options, share, self._latest)
        self._progress("Shortening the searchers' travel", None)
        self._latest = reduce_moves(problem.graph, solution.schedule, problem.held)
        return replace(solution, schedule=self._latest)


def in_time(solution: Solution, options: PlanOptions) -> Solution:
    """The shortest plan that was found for the team, unless it misses the deadline."""
    steps, deadline = solution.schedule.length, options.deadline
    if deadline is None or steps <= deadline:
        return solution
    proven = deadline < solution.lower_bound
    raise TooFewStepsError(
        f"No plan was found in which {options.searchers:,} searchers finish by step {deadline:,}. "
        f"The fewest steps found are {steps:,}.",
        steps,
        proven,
    )
