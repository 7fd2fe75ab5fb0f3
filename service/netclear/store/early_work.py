"""Lets a search run in memory while Neo4j starts, loads the network and confirms what is assumed.

A result counts only if the stored graph is the one that was searched, and if Neo4j gives every
answer that the search relied on.
"""

from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Generic, Self, TypeVar

import numpy as np

from netclear.errors import ConflictError
from netclear.plans.plan import Plan
from netclear.runtime.arrays import Flags, Floats, Ints
from netclear.runtime.background import Background
from netclear.runtime.progress import Progress
from netclear.solver.problem import Problem
from netclear.store.open_network import OpenNetwork
from netclear_loaders import Network

Result = TypeVar("Result")
Work = Callable[[OpenNetwork, Progress], Result]
# Whether the stored network gives the answer that was given from memory.
_Assumption = Callable[[OpenNetwork], bool]


class EarlyWork(Generic[Result]):
    """`work` must change nothing, for it may be given up and done again."""

    def __init__(self, work: Work[Result], progress: Progress) -> None:
        self._work, self._progress = work, progress
        self._running: tuple[_AssumedNetwork, Background[Result]] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._give_up()

    def begin(self, network: Network) -> None:
        """Start on the network that the store is expected to hold."""
        self._give_up()
        assumed = _AssumedNetwork(network)
        task = Background(lambda progress: self._work(assumed, progress), self._progress)
        task.outcome.add_done_callback(lambda _: assumed.assumptions.put(None))
        self._running = assumed, task

    def finish(self, stored: OpenNetwork) -> Result:
        """The result for `stored`, or the error. If another graph was expected, start afresh."""
        if self._running is None or not _is_same(self._running[0].network, stored.network):
            self.begin(stored.network)
        assert self._running is not None
        assumed, task = self._running
        assumed.stored.set_result(stored)
        task.show()
        while holds := assumed.assumptions.get():
            if not holds(stored):
                raise ConflictError(
                    f"Network {stored.name!r} changed while it was being read. Try again."
                )
            task.show()
        return task.outcome.result()

    def _give_up(self) -> None:
        if self._running:
            assumed, task = self._running
            task.cancel()
            assumed.stored.cancel()


class _AssumedNetwork(OpenNetwork):
    """Answers from memory at once, and queues each answer for the store to confirm."""

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self.assumptions: SimpleQueue[_Assumption | None] = SimpleQueue()
        self.stored: Future[OpenNetwork] = Future()

    def problem(self) -> Problem:
        problem = super().problem()
        self.assumptions.put(lambda stored: np.array_equal(stored.hubs, problem.hubs))
        self.assumptions.put(
            lambda stored: np.array_equal(stored.strong_components, problem.components)
        )
        return problem

    def reach(self, sources: Ints) -> Flags:
        reached = super().reach(sources)
        self.assumptions.put(lambda stored: np.array_equal(stored.reach(sources), reached))
        return reached

    def is_acyclic_without(self, removed: Flags) -> bool:
        answer = super().is_acyclic_without(removed)
        self.assumptions.put(lambda stored: stored.is_acyclic_without(removed) == answer)
        return answer

    def current_plan(self) -> Plan | None:
        """Only the store knows, so this waits for it."""
        return self.stored.result().current_plan()


def _are_equal(one: Floats | Flags | None, other: Floats | Flags | None) -> bool:
    if one is None or other is None:
        return one is other
    return np.array_equal(one, other, equal_nan=True)


def _is_same(one: Network, other: Network) -> bool:
    return one is other or (
        one.report.doubts == other.report.doubts
        and one.report.caveats == other.report.caveats
        and one.on_globe == other.on_globe
        and _are_equal(one.positions, other.positions)
        and _are_equal(one.priority, other.priority)
        and np.array_equal(one.tails, other.tails)
        and np.array_equal(one.heads, other.heads)
        and np.array_equal(one.ids, other.ids)
    )
