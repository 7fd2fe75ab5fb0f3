"""A new plan for the rest of an incident, with the searchers under the numbers that they have."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, islice

import numpy as np

from netclear.game.node_ids import positions
from netclear.game.schedule import Schedule, followed_by, from_steps, steps_between
from netclear.operations.incidents.incident import OpenIncident
from netclear.operations.planning import make_plan
from netclear.operations.requests import PlanRequest
from netclear.options import taken_from
from netclear.plans.data import roster_of, schedule_of
from netclear.plans.files import NamedSteps
from netclear.plans.plan import Plan
from netclear.plans.roster import Roster
from netclear.runtime.arrays import Ints
from netclear.runtime.progress import Progress
from netclear.solver.itineraries import number_as_wished


def replan(
    incident: OpenIncident, searchers: int, progress: Progress
) -> tuple[Plan, tuple[int, ...]]:
    """The plan and its team. It is never longer than going back in the old plan would be.

    The work stays on this machine, so that an incident goes on while a cluster is away.
    """
    ids, step = incident.stored.network.ids, incident.step
    repeat = followed_by(from_steps([]), step - 1, _shortest_repeat(incident))
    request = taken_from(
        incident.record,
        PlanRequest,
        searchers=searchers,
        sources=incident.entries[-1].sources or None,
        played=incident.play.done,
        original=NamedSteps(ids.tolist(), repeat, step, repeat.length),
    )
    plan = make_plan(incident.opened, request, progress=progress)
    rest = schedule_of(plan.stays)
    former, staying = incident.entries[-1].team, _staying(incident, rest)
    team = resized(former, searchers, staying[np.isin(staying, former)].tolist())
    staying[~np.isin(staying, team)] = 0
    wishes = staying
    if incident.plan and incident.outlook.planned:
        wishes = np.where(staying, staying, roster_of(incident.plan).at(rest.nodes, rest.first))
    numbers = number_as_wished(rest, wishes, staying > 0, np.array(team, np.int32))
    roster = incident.play.done.roster_on(ids).plus(Roster(*rest, numbers))
    return replace(plan, roster=roster, summary=incident.with_doubts(plan.summary)), team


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


def _staying(incident: OpenIncident, rest: Schedule) -> Ints:
    """For a stay that goes on from the last step, the searcher who was sent there. Else 0."""
    orders = incident.steps[-1].orders if incident.steps else ()
    ids = incident.stored.network.ids
    # The spare entry takes the nodes that have been deleted since.
    sent = np.zeros(len(ids) + 1, np.int32)
    sent[positions(ids, [order.node for order in orders])] = [order.searcher for order in orders]
    return np.where(rest.first == incident.step, sent[rest.nodes], 0).astype(np.int32)
