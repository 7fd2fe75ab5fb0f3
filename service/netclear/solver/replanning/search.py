"""Plans the rest of an incident, from whatever state it is in.

A plan that wins from that state also wins on the dirty edges taken alone, where less can spread.
So bounds on that subgraph, with no guard held, are valid whichever guards stay.
"""

import time
from dataclasses import replace

import numpy as np

from netclear.errors import TooFewSearchersError
from netclear.game.bounds import Bounds
from netclear.game.graph import Graph, keep_edges
from netclear.game.schedule import Schedule, count_standing, from_steps
from netclear.options import LARGEST_NUMBER
from netclear.runtime.arrays import Flags, Ints
from netclear.runtime.executors import Executor
from netclear.runtime.progress import Progress, no_progress
from netclear.solver.options import PlanOptions
from netclear.solver.paper import edge_order
from netclear.solver.problem import Problem, Solution
from netclear.solver.replanning.positions import Position
from netclear.solver.solve import Solver, in_time
from netclear.solver.travel.moves import count_moves, reduce_moves
from netclear.solver.tuning import TUNING

_HOPELESS = (LARGEST_NUMBER, LARGEST_NUMBER)


def solve_rest(
    problem: Problem,
    dirty: Flags,
    standing: Ints,
    original_rest: Schedule | None,
    options: PlanOptions,
    executor: Executor,
    progress: Progress,
) -> Solution:
    """New steps, numbered from 1, that win when `dirty` is contaminated and `standing` occupied.

    `problem` is that of the whole network, and every part that is solved derives from it.
    The candidates keep all of the standing guards, some or none. `original_rest` is one more, if
    it meets the goal and still wins. The goal, a deadline too, applies to the new steps alone.
    """
    if not dirty.any():
        nothing_needed = None if options.searchers or options.sweepers else 0
        return Solution(from_steps([]), 0, options.searchers or 0, nothing_needed)
    if options.seeks_short_travel:
        shortest = replace(options, deadline=None)
        rest = solve_rest(problem, dirty, standing, original_rest, shortest, executor, progress)
        return in_time(rest, options)
    if not len(standing) and original_rest is None:
        remains = problem.on(keep_edges(problem.graph, dirty))
        solution = Solver(remains, executor, progress).solve(options)
        return replace(solution, feedback_set=None)
    search = _Search(problem, Position(problem.graph, dirty, standing), options, executor, progress)
    if original_rest is not None:
        search.weigh_original(original_rest)
    search.weigh_letting_go()
    return search.result()


class _Search:
    def __init__(
        self,
        problem: Problem,
        position: Position,
        options: PlanOptions,
        executor: Executor,
        progress: Progress,
    ) -> None:
        self.problem, self.position, self.options = problem, position, options
        self.executor, self.progress = executor, progress
        self.stop_at = None if options.time_limit is None else time.monotonic() + options.time_limit
        self.guards = position.guards()
        self.occupied = np.isin(np.arange(position.graph.node_count), position.standing)
        self.remains = keep_edges(position.graph, position.dirty)
        self.bounds = Bounds(self.remains)
        self.best: Solution | None = None
        # Team sizes that are known to win, for the message when the budget is too small.
        self.enough: list[int] = []
        self.refusal: TooFewSearchersError | None = None
        # The dirty edges planned with no guard held: its bounds hold for the true state.
        self.relaxed: Solution | None = None

    def weigh_original(self, schedule: Schedule) -> None:
        if not self.position.is_won_by(schedule):
            return
        options, posted = self.options, None
        self.enough.append(schedule.width)
        counted = np.ones(len(schedule.nodes), np.bool_)
        if options.sweepers is not None:
            posted, _ = edge_order(self.problem, options.hubs)
            counted = ~posted[schedule.nodes]
        team = count_standing(
            schedule.first[counted], schedule.last[counted], schedule.length
        ).max()
        in_time = schedule.length <= (options.deadline or schedule.length)
        if in_time and team <= (options.searchers or options.sweepers or team):
            self._offer(Solution(schedule, 0, 0, posted=posted), self.remains, self.guards)

    def weigh_letting_go(self) -> None:
        """Keep ever fewer guards for as long as that promises something, and at last none."""
        counts, budget = _guard_counts(len(self.guards)), self.options.searchers
        scores: dict[int, tuple[int, int]] = {}
        for count in counts:
            worth_trying = count <= (budget or count) and not self._tried_enough(scores)
            if (worth_trying or not count) and (score := self._weigh_keeping(count)):
                scores[count] = score
        if self.best is None and budget is not None:
            # The refusal names the smallest team that wins, which may keep more guards.
            for count in reversed(counts):
                if budget < count < min(self.enough):
                    self._weigh_keeping(count)

    def _tried_enough(self, scores: dict[int, tuple[int, int]]) -> bool:
        """Where all the guards can stay, letting go pays at once or seldom. Else it is erratic."""
        found = list(scores.values())
        if len(self.guards) in scores and not self.options.fewest:
            return len(found) > 1 and found[-1] >= found[-2]
        return len(found) >= TUNING.replanning.most_candidates

    def result(self) -> Solution:
        if self.best is None:
            raise self._too_few()
        solution = self._with_bounds(self.best)
        if (
            len(self.guards)
            and len(self.remains.tails) <= TUNING.replanning.most_edges_for_bound
            and not self._proven(solution)
        ):
            self.relaxed = self._solve(self.problem.on(self.remains), no_progress, last=True)
        return self._with_bounds(self.best)

    def _weigh_keeping(self, count: int) -> tuple[int, int] | None:
        """The score with the `count` most useful guards, or None if the budget is too small."""
        kept, lifted = np.sort(self.guards[:count]), self.guards[count:]
        graph = self.position.left_to_clear(kept, lifted) if len(lifted) else self.remains
        if len(lifted) and self._cannot_improve(graph):
            return _HOPELESS
        if len(self.guards):
            self.progress(f"Re-planning with {count:,} of {len(self.guards):,} guards kept", None)
        solution = self._solve(
            replace(self.problem.on(graph), held=kept), self.progress, last=not count
        )
        if not len(self.guards):
            self.relaxed = solution
        return None if solution is None else self._offer(solution, graph, kept)

    def _solve(self, problem: Problem, progress: Progress, last: bool) -> Solution | None:
        options = self.options
        if self.stop_at is not None:
            share = (self.stop_at - time.monotonic()) / (1 if last else 2)
            options = replace(options, time_limit=max(share, TUNING.replanning.shortest_time_limit))
        try:
            return Solver(problem, self.executor, progress).solve(options)
        except TooFewSearchersError as refusal:
            self.enough.append(refusal.fewest)
            self.refusal = refusal
            return None

    def _offer(self, solution: Solution, graph: Graph, kept: Ints) -> tuple[int, int]:
        """Keep the solution if it is the best so far, and give its score."""
        if self.options.strategy == "best":
            schedule = reduce_moves(graph, solution.schedule, kept, self.position.standing)
            solution = replace(solution, schedule=schedule)
        self.best = min(filter(None, (self.best, solution)), key=self._rank)
        return self._rank(solution)[:2]

    def _rank(self, solution: Solution) -> tuple[int, int, int]:
        schedule, moves = solution.schedule, count_moves(solution.schedule, self.occupied)
        if self._seeks_few_searchers:
            return schedule.width, schedule.length, moves
        return schedule.length, schedule.width if self.options.sweepers else 0, moves

    @property
    def _seeks_few_searchers(self) -> bool:
        return self.options.fewest or self.options.deadline is not None

    def _cannot_improve(self, graph: Graph) -> bool:
        if self.best is None or self.options.sweepers is not None:
            return False
        if self.options.searchers is not None:
            return Bounds(graph).steps(self.options.searchers) >= self.best.schedule.length
        return Bounds(graph).searchers(self.options.deadline) > self.best.schedule.width

    def _with_bounds(self, solution: Solution) -> Solution:
        budget = self.options.searchers or solution.schedule.width
        steps, searchers, relaxed = self.bounds.steps(budget), None, self.relaxed
        if relaxed is not None and relaxed.budget >= budget:
            steps = max(steps, relaxed.lower_bound)
        if self._seeks_few_searchers:
            known = 0 if relaxed is None else relaxed.searchers_bound or 0
            searchers = max(self.bounds.searchers(self.options.deadline), known)
        return Solution(solution.schedule, steps, budget, searchers, solution.posted)

    def _proven(self, solution: Solution) -> bool:
        if self._seeks_few_searchers:
            return solution.searchers_bound == solution.schedule.width
        return solution.lower_bound == solution.schedule.length

    def _too_few(self) -> TooFewSearchersError:
        asked, fewest = self.options.searchers or 0, min(self.enough)
        unguarded_proof = not len(self.guards) and self.refusal is not None and self.refusal.proven
        proven = unguarded_proof or asked < self.bounds.searchers()
        outlook = "No plan can win with" if proven else "No plan was found, but one may exist, for"
        return TooFewSearchersError(
            f"{asked:,} searchers are too few for what is still contaminated. "
            f"{fewest:,} are enough. {outlook} {asked:,}.",
            fewest,
            proven,
        )


def _guard_counts(standing: int) -> list[int]:
    """How many guards to keep, from all to none. The same for every budget that is asked for."""
    halves = (standing >> times for times in range(standing.bit_length() + 1))
    return sorted({standing * 3 // 4, *halves}, reverse=True)
