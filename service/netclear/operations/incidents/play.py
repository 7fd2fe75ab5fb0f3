"""What an incident's crews have really done, and what the rest of its plan would make of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netclear.game.referee import Replay, replay
from netclear.game.schedule import Schedule, followed_by, steps_between
from netclear.operations.requests import Scenario
from netclear.operations.situation import Situation, assess
from netclear.plans.data import schedule_of
from netclear.plans.files import NamedSteps
from netclear.plans.incident_log import Order
from netclear.plans.plan import Plan
from netclear.runtime.arrays import Ints
from netclear.store.neo4j_network import Neo4jNetwork
from netclear.store.open_network import OpenNetwork


@dataclass(frozen=True)
class Play:
    """`steps` has the orders of each played step. Equal plays have the same replay."""

    stored: Neo4jNetwork
    steps: tuple[tuple[Order, ...], ...]
    sources: tuple[str, ...]
    priority: tuple[str, ...]

    @cached_property
    def opened(self) -> OpenNetwork:
        """A step is answered in memory: a projection in GDS would cost more than all the rest."""
        opened = OpenNetwork(self.stored.network)
        opened.graph = self.stored.graph
        return opened

    @cached_property
    def done(self) -> NamedSteps:
        """A node that was deleted in Neo4j since has no edge to clear."""
        known = self._known_ids
        return NamedSteps.from_orders(
            {o.searcher: o.node for o in orders if o.outcome == "done" and o.node in known}
            for orders in self.steps
        )

    @cached_property
    def situation(self) -> Situation:
        return assess(self.opened, self.scenario, self.done)

    @property
    def scenario(self) -> Scenario:
        priority = [name for name in self.priority if name in self._known_ids]
        return Scenario(sources=self.sources or None, priority=priority)

    @cached_property
    def _known_ids(self) -> set[str]:
        return set(self.stored.network.ids.tolist())

    def followed_by(self, rest: Schedule) -> Replay:
        situation = self.situation
        whole = followed_by(situation.played, situation.played_steps, rest)
        return replay(self.opened.graph, whole, situation.dirty_at_first)


@dataclass(frozen=True)
class Outlook:
    """What comes of the play if `plan` is kept from now on."""

    play: Play
    plan: Plan | None

    @cached_property
    def planned(self) -> Schedule | None:
        """The plan's steps, unless the network's nodes are no longer the ones that it numbers."""
        plan = self.plan
        fits = plan is not None and np.array_equal(plan.ids, self.play.stored.network.ids)
        return schedule_of(plan.stays) if plan and fits else None

    @property
    def wins(self) -> bool:
        return self._replay is not None and self._replay.wins

    @property
    def clean_from(self) -> Ints:
        """Without a plan that wins, only what the play has put beyond reach counts."""
        situation = self.play.situation
        is_needed = situation.dirty_now.any() and self.wins
        replayed = self._replay if is_needed else situation.after_play
        assert replayed is not None
        return replayed.clean_from

    @cached_property
    def _replay(self) -> Replay | None:
        if self.planned is None:
            return None
        return self.play.followed_by(steps_between(self.planned, len(self.play.steps) + 1))
