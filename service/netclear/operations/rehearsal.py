"""Runs the planner on a small network of its own, so that its kernels get compiled.

Numba compiles under one lock, so only other processes can share that work. Each process loads
what another has compiled. With a number, this module is such a helper, and rehearses the stages
from that one on. Without one it compiles all that the operations use, as the Docker image does.
"""

import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace

import numpy as np

from netclear.game.graph import build_graph
from netclear.game.referee import replay
from netclear.game.schedule import from_steps
from netclear.operations.checking import check_plan
from netclear.operations.feedback_sets import find_guards
from netclear.operations.planning import make_plan
from netclear.operations.requests import CheckRequest, PlanRequest
from netclear.plans.data import roster_of
from netclear.runtime.compiling import at_first_missing_kernel
from netclear.runtime.executors import LocalThreads, usable_cores
from netclear.runtime.progress import no_progress
from netclear.solver.best.passes import SearchPass
from netclear.solver.best.planner import Planner
from netclear.solver.options import SearchOptions
from netclear.solver.paper import paper_schedules
from netclear.solver.problem import Problem
from netclear.solver.travel.moves import reduce_moves
from netclear.store.open_network import OpenNetwork
from netclear_loaders import Network

_NODES, _EDGES, _EFFORT = 120, 480, 0.02


def _problem() -> Problem:
    """Tangled enough that no stage finds its work done already."""
    return Problem.of(
        build_graph(_NODES, *np.random.default_rng(0).integers(0, _NODES, (2, _EDGES)))
    )


def _improve(problem: Problem) -> None:
    edge_by_edge = np.arange(1, len(problem.graph.tails) + 1, dtype=np.int32)
    improver = Planner(problem, LocalThreads(1), no_progress).improver
    improver.shorten(edge_by_edge, _NODES, 1, SearchPass(0, 10 * _EFFORT))


def _follow_the_paper(problem: Problem) -> None:
    paper_schedules(problem, _NODES // 2)


def _finish(problem: Problem) -> None:
    everywhere = from_steps([range(_NODES)] * 2)
    reduce_moves(problem.graph, everywhere, problem.held)
    replay(problem.graph, everywhere)


def _fill(problem: Problem) -> None:
    Planner(problem, LocalThreads(1), no_progress).filler.once(_NODES)


# A plan needs these last, so helpers are ahead of the command that they work for.
STAGES: list[Callable[[Problem], None]] = [_improve, _follow_the_paper, _finish, _fill]


@contextmanager
def compiling_side_by_side() -> Iterator[None]:
    """If a kernel turns out to be missing, let helpers on the other cores compile later ones."""
    with ExitStack() as helpers:

        def start_helpers() -> None:
            for stage in range(min(usable_cores() - 1, len(STAGES))):
                command = [sys.executable, "-P", "-m", __name__, str(stage)]
                silent = subprocess.DEVNULL
                # Whatever a helper fails to do, the command does itself.
                with suppress(OSError):
                    helper = subprocess.Popen(command, stdin=silent, stdout=silent, stderr=silent)
                    helpers.enter_context(helper)
                    helpers.callback(helper.kill)

        with at_first_missing_kernel(start_helpers):
            yield


def rehearse_everything() -> None:
    graph = _problem().graph
    ids = np.array([str(node) for node in range(_NODES)], object)
    opened = OpenNetwork(Network(ids, graph.tails, graph.heads))
    find_guards(opened, SearchOptions(effort=_EFFORT))
    narrowest = make_plan(opened, PlanRequest(fewest=True, effort=_EFFORT))
    team, first_half = narrowest.searchers + 5, narrowest.between(1, narrowest.steps // 2)
    played = [step.guards + step.sweepers for step in first_half]
    for request in (
        PlanRequest(searchers=team, effort=_EFFORT),
        PlanRequest(searchers=team, effort=_EFFORT, played=played, sources=["0"]),
        PlanRequest(deadline=5, effort=_EFFORT),
        PlanRequest(sweepers=4, strategy="plank", hubs=5),
        PlanRequest(fewest=True, strategy="splitting"),
    ):
        roster_of(make_plan(opened, request))
    check_plan(opened, narrowest, CheckRequest())
    positions = np.random.default_rng(0).random((_NODES, 2))
    positions[0] = np.nan
    mapped = OpenNetwork(replace(opened.network, positions=positions))
    urgent = PlanRequest(
        searchers=team, deadline=2 * narrowest.steps, priority=["1"], effort=_EFFORT
    )
    for each in (opened, mapped):
        make_plan(each, urgent)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        first = int(sys.argv[1])
        for rehearse in STAGES[first:] + STAGES[:first]:
            rehearse(_problem())
    else:
        rehearse_everything()
