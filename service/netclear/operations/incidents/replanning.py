"""A new plan for the rest of an incident, with the searchers under the numbers that they have."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import count, islice

import numpy as np

from netclear.errors import TooFewStepsError
from netclear.game.node_ids import positions
from netclear.game.schedule import Schedule, followed_by, from_steps, steps_between
from netclear.operations.incidents.incident import OpenIncident
from netclear.operations.planning import make_plan
from netclear.operations.requests import PlanRequest
from netclear.options import taken_from
from netclear.plans.data import roster_of, schedule_of
from netclear.plans.files import NamedSteps
from netclear.plans.muster import Muster
from netclear.plans.plan import Plan
from netclear.plans.roster import Roster
from netclear.runtime.arrays import Ints
from netclear.runtime.progress import Progress


@dataclass(frozen=True, eq=False)
class _IncidentMuster(Muster):
    """The team was `former`, and is now of `size`. `sent` has who was last sent to each node."""

    former: tuple[int, ...]
    size: int
    sent: Ints

    def staying(self, rest: Schedule) -> Ints:
        """An order that was missed goes to the same searcher again."""
        return np.where(rest.first == self.first_step, self.sent[rest.nodes], 0).astype(np.int32)

    def team(self, staying: Ints, size: int) -> Ints:
        kept = staying[np.isin(staying, self.former)].tolist()
        return np.array(resized(self.former, self.size, kept), np.int32)


def replan(
    incident: OpenIncident, searchers: int, progress: Progress
) -> tuple[Plan, tuple[int, ...]]:
    """The plan and its team. Where the deadline cannot be kept, it is the shortest plan.

    The work stays on this machine, so that an incident goes on while a cluster is away.
    """
    ids, step, deadline = incident.stored.network.ids, incident.step, incident.record.deadline
    # Going back in the old plan is one of the candidates.
    repeat = followed_by(from_steps([]), step - 1, _shortest_repeat(incident))
    request = taken_from(
        incident.record,
        PlanRequest,
        **vars(incident.play.scenario),
        searchers=searchers,
        deadline=None,
        played=incident.play.done,
        original=NamedSteps(ids.tolist(), repeat, step, repeat.length),
    )
    muster = _muster(incident, searchers)
    make = partial(make_plan, incident.opened, progress=progress, muster=muster)
    plan = make(request) if deadline is None else _by_deadline(make, request, deadline - step + 1)
    team = tuple(muster.team(muster.staying(schedule_of(plan.stays)), searchers).tolist())
    return replace(plan, summary=incident.with_doubts(plan.summary)), team


def _by_deadline(make: Callable[[PlanRequest], Plan], request: PlanRequest, steps: int) -> Plan:
    """If `steps` are too few, the fewest that were found take their place. It never refuses."""
    try:
        return make(replace(request, deadline=max(steps, 1)))
    except TooFewStepsError as refusal:
        with suppress(TooFewStepsError):
            return make(replace(request, deadline=int(refusal.fewest)))
    return make(request)


def resized(team: Sequence[int], size: int, staying: Sequence[int] = ()) -> tuple[int, ...]:
    """A smaller team keeps those who stay on their nodes. A larger gets the lowest free numbers."""
    kept = dict.fromkeys([*staying, *team])
    newcomers = (number for number in count(1) if number not in kept)
    return tuple(sorted([*islice(kept, size), *islice(newcomers, max(size - len(kept), 0))]))


def _shortest_repeat(incident: OpenIncident) -> Schedule:
    """The old plan from about the latest of its steps from which it still wins; else no steps."""
    planned, back = incident.outlook.planned, 0
    while incident.plan and planned:
        start = max(incident.step - back, incident.plan.summary.first_step)
        if incident.play.followed_by(rest := steps_between(planned, start)).wins:
            return rest
        if start == incident.plan.summary.first_step:
            break
        back = max(back + 1, back * 3 // 2)
    return from_steps([])


def _muster(incident: OpenIncident, size: int) -> Muster:
    orders = incident.steps[-1].orders if incident.steps else ()
    ids, plan = incident.stored.network.ids, incident.plan
    # The spare entry takes the nodes that have been deleted since.
    sent = np.zeros(len(ids) + 1, np.int32)
    sent[positions(ids, [order.node for order in orders])] = [order.searcher for order in orders]
    ordered = roster_of(plan) if plan and incident.outlook.planned else Roster.of()
    log, former = incident.play.done.roster_on(ids), incident.entries[-1].team
    return _IncidentMuster(log, ordered, incident.step, former, size, sent)
