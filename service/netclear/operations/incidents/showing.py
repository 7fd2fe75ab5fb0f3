"""Puts an incident into the shapes that users get."""

from dataclasses import replace

import numpy as np

from netclear.operations.incidents.incident import OpenIncident
from netclear.operations.incidents.state import (
    IncidentReport,
    IncidentState,
    IncidentStatus,
    PlayedStep,
)
from netclear.operations.situation import MOST_LISTED, name_breach, name_edge
from netclear.plans.data import roster_of
from netclear.plans.plan import Plan
from netclear.plans.priority import priority_of
from netclear.plans.travel import TravelSummary, travel_of
from netclear.store import incidents
from netclear.store.database import Database
from netclear.store.incidents import IncidentRecord
from netclear.store.records import NetworkRecord
from netclear.wording import count


def list_incidents(database: Database) -> list[IncidentStatus]:
    return [_status_of(*found) for found in incidents.all_incidents(database)]


def read_status(database: Database, name: str) -> IncidentStatus:
    return _status_of(*incidents.find_with_network(database, name))


def state_of(incident: OpenIncident, repeated: bool = False) -> IncidentState:
    latest, situation, left = incident.entries[-1], incident.situation, incident.contaminated
    network = incident.stored.record
    replayed = replace(incident.record, contaminated=left, fingerprint=network.fingerprint)
    busy = {order.searcher for order in incident.orders}
    dirty = np.flatnonzero(situation.dirty_now)[:MOST_LISTED].tolist()
    plan = incident.plan if left and incident.outlook.wins else None
    last_step = plan.last_step if plan else None if left else incident.step - 1
    opened, clean_from = incident.opened, incident.outlook.clean_from
    return IncidentState(
        **vars(_status_of(replayed, network)),
        sources=latest.sources,
        orders=incident.orders,
        team=latest.team,
        idle=tuple(searcher for searcher in latest.team if searcher not in busy),
        plan=plan.summary.id if plan else None,
        last_step=last_step,
        needed=latest.needed,
        contaminated_at_start=int(situation.dirty_at_first.sum()),
        contaminated_edges=tuple(name_edge(incident.opened, edge) for edge in dirty),
        latest=latest.shown if len(incident.entries) - 1 > incident.start_index else None,
        repeated=repeated,
        warning=_why_no_plan(incident) if left and plan is None else None,
        priority=priority_of(opened.network, situation.priority, clean_from, incident.step - 1),
        travel=_travel_left(incident, plan) if plan else None,
        deadline=incident.record.deadline,
        late=_why_late(incident, last_step),
    )


def report_of(incident: OpenIncident) -> IncidentReport:
    start, *later = (entry.shown for entry in incident.entries[incident.start_index :])
    play = incident.situation.after_play
    assert play is not None
    listed = range(min(len(play.breaches), MOST_LISTED))
    return IncidentReport(
        state=state_of(incident),
        start=start,
        entries=tuple(later),
        steps=tuple(PlayedStep(at, entry.orders) for at, entry in enumerate(incident.steps, 1)),
        breaches=len(play.breaches),
        recontaminations=tuple(name_breach(incident.opened, play.breach(row)) for row in listed),
    )


def _status_of(record: IncidentRecord, network: NetworkRecord) -> IncidentStatus:
    return IncidentStatus(
        name=record.name,
        network=record.network,
        created=record.created,
        step=record.step,
        clear=not record.contaminated and record.fingerprint == network.fingerprint,
        searchers=record.searchers,
        contaminated=record.contaminated,
        revision=record.revision,
        done=tuple(record.done),
        missed=tuple(record.missed),
        doubts=tuple(dict.fromkeys([*network.read_report.doubts, *record.doubts])),
        caveats=network.read_report.caveats,
    )


def _travel_left(incident: OpenIncident, plan: Plan) -> TravelSummary | None:
    """From where the log leaves each searcher, which after a miss is not where the plan does."""
    if (places := incident.opened.places) is None:
        return None
    done = incident.play.done.roster_on(plan.ids)
    ahead = roster_of(plan).between(incident.step, plan.last_step)
    return travel_of(done.plus(ahead), places, incident.step)


def _why_late(incident: OpenIncident, last_step: int | None) -> str | None:
    deadline = incident.record.deadline
    if deadline is None or last_step is None or last_step <= deadline:
        return None
    if not incident.contaminated:
        return f"The deadline was step {deadline:,}, and play went on until step {last_step:,}."
    return (
        f"No plan was found that keeps the deadline of step {deadline:,}. The orders follow the "
        f"shortest that was found, which ends with step {last_step:,}."
    )


def _why_no_plan(incident: OpenIncident) -> str:
    latest = incident.entries[-1]
    if latest.needed is None:
        return (
            "The network has been edited in Neo4j, and the plan no longer wins on it. Record the "
            "step if it is under way, or else a change: either re-plans."
        )
    return (
        f"No plan was found for {count(len(latest.team), 'searcher')}, so the guards are to stay "
        f"where they are. A team of {latest.needed:,} wins: change to that to go on."
    )
