"""Records steps and changes, and undoes them. Each is recorded once, however often it is sent."""

import json
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from netclear.errors import BadInputError, ConflictError, TooFewSearchersError
from netclear.game.node_ids import find_nodes
from netclear.operations.incidents.incident import ATTEMPTS, OpenIncident, open_incident, plan_after
from netclear.operations.incidents.misses import weigh_misses, with_outcomes
from netclear.operations.incidents.replanning import replan, resized
from netclear.operations.incidents.requests import ChangeRequest, StepRequest, UndoRequest
from netclear.operations.incidents.showing import state_of
from netclear.operations.incidents.state import IncidentState
from netclear.operations.inputs import to_names
from netclear.plans.incident_log import LogEntry, Outcome
from netclear.runtime.progress import Progress, no_progress
from netclear.store import incidents, plan_records
from netclear.store.database import Database
from netclear.store.incidents import OvertakenError, StoredEntry
from netclear.store.records import new_key, now


def record(
    database: Database,
    name: str,
    request: ChangeRequest,
    progress: Progress = no_progress,
    given: datetime | None = None,
) -> IncidentState:
    """Record a change or, for a `StepRequest`, the current step. Re-plan if need be.

    A command takes seconds to start. "Current" means at the time when it was `given`.
    """
    incident = open_incident(database, name, progress)
    if isinstance(request, StepRequest) and request.step is None:
        step = _step_at(incident, given) if given else incident.step
        # Whoever names no step is not repeating one, even if it is alike in all else.
        request = replace(request, step=step, request_id=request.request_id or new_key())
    recording = _Recording(incident, request, progress)
    # Only a searcher's report makes it worth trying again. All else ends in a conflict.
    for _ in range(ATTEMPTS):
        if recording.is_repeat(incident):
            return state_of(incident, repeated=True)
        after = recording.apply(incident)
        progress("Storing the log", None)
        new_plan = after.plan if after.entries[-1].shown.replanned else None
        try:
            saved = incidents.append(
                database, incident.record, after.entries, new_plan, after.finding
            )
            return state_of(replace(after, record=saved))
        except OvertakenError:
            incident = open_incident(database, name, progress)
    raise OvertakenError(f"Incident {name!r} keeps changing, so nothing was recorded. Try again.")


def undo(database: Database, name: str, request: UndoRequest) -> IncidentState:
    """Take the last entry back, and with it any plan that it brought."""
    incident = open_incident(database, name)
    record, last = incident.record, incident.entries[-1].shown
    is_undone = request.step is not None and request.step >= incident.step
    if is_undone or (request.revision is not None and request.revision == record.undone):
        return state_of(incident, repeated=True)
    if request.revision not in (None, record.revision):
        raise _changed_since(incident)
    if len(incident.entries) - 1 == incident.start_index:
        raise ConflictError(f"Nothing has been recorded for {name!r}, so there is nothing to undo.")
    if request.step not in (None, last.step):
        raise ConflictError(f"Only the last entry can be undone, which is {last.story}.")
    entries = incident.entries[:-1]
    before = replace(incident, entries=entries, plan=plan_after(database, entries[-1]))
    saved = incidents.cut_back(database, record, entries, before.finding)
    return state_of(replace(before, record=saved))


def report_outcome(
    database: Database,
    name: str,
    step: int,
    searcher: int,
    outcome: Outcome | None,
    revision: int | None = None,
) -> IncidentState:
    """Note what one searcher says of its order. A miss then counts, whoever records the step."""
    incident = open_incident(database, name)
    if step != incident.step:
        raise _not_current(incident, step)
    if revision not in (None, incident.record.revision):
        raise _changed_since(incident)
    if searcher not in (order.searcher for order in incident.orders):
        raise BadInputError(f"Searcher {searcher} has no order in step {step:,}.")
    return state_of(
        replace(incident, record=incidents.report(database, incident.record, searcher, outcome))
    )


class _Recording:
    """One request, tied to the step and the revision that it was first read against."""

    def __init__(
        self,
        incident: OpenIncident,
        request: ChangeRequest,
        progress: Progress,
    ) -> None:
        self._request, self._progress = request, progress
        self._key, self._revision = (
            incident.record.key,
            request.revision or incident.record.revision,
        )
        self._request_id, self._step, self._missed = request.request_id, None, tuple[str, ...]()
        ids = incident.stored.network.ids
        self._sources = () if request.sources is None else to_names(request.sources, ids)
        find_nodes(ids, self._sources)
        self._searchers = None if request.searchers is None else int(request.searchers)
        if isinstance(request, StepRequest):
            assert request.step is not None
            self._step = int(request.step)
            self._missed = () if request.missed is None else to_names(request.missed, ids)
        said = self._step, sorted(self._missed), sorted(self._sources), self._searchers, request.by
        self._asked = json.dumps(said)

    def is_repeat(self, incident: OpenIncident) -> bool:
        """Whether this was recorded before. Raises a conflict if something else was instead."""
        if self._request_id is None:
            is_sent_again = self._step is not None and any(
                e.asked == self._asked for e in incident.entries
            )
        else:
            is_sent_again = any(self._has_our_id(entry) for entry in incident.entries)
        if is_sent_again:
            return True
        if self._step not in (None, incident.step):
            raise _not_current(incident, self._step or 0)
        if (self._key, self._revision) != (incident.record.key, incident.record.revision):
            raise _changed_since(incident)
        return self._step is None and self._changes_nothing(incident)

    def apply(self, incident: OpenIncident) -> OpenIncident:
        """The incident with one more entry, and with a plan that wins if the team has one."""
        former = incident.entries[-1]
        after = self._played(incident)
        misses = weigh_misses(incident, after) if after.step > incident.step else ()
        before_sources = after.contaminated
        added = tuple(name for name in self._sources if name not in former.sources)
        # With no source known everything began contaminated, and a first one must not narrow that.
        if former.sources and added:
            after = _with_latest(after, sources=(*former.sources, *added))
        source_edges, after = after.contaminated - before_sources, self._planned(after, incident)
        latest, plan = after.entries[-1], after.plan
        last_step = after.step - 1 if not after.contaminated else plan.last_step if plan else None
        was = former.shown.last_step
        shown = replace(
            latest.shown,
            recorded=now(),
            contaminated=after.contaminated,
            missed=misses,
            searchers=len(latest.team) if len(latest.team) != len(former.team) else None,
            released=tuple(sorted(set(former.team) - set(latest.team))),
            sources=added,
            source_edges=source_edges,
            replanned=plan is not None and latest.plan != former.plan,
            last_step=last_step,
            cost=None if last_step is None or was is None else last_step - was,
        )
        return _with_latest(after, shown=shown)

    def _played(self, incident: OpenIncident) -> OpenIncident:
        """A clear incident has no step to play, but a late source can still open it again."""
        plays = self._step is not None and incident.contaminated > 0
        if self._step is not None and not plays and (self._missed or not self._sources):
            raise ConflictError(
                f"Incident {incident.record.name!r} is clear: no step is left to play."
            )
        if not plays and (incident.record.done or incident.record.missed):
            raise ConflictError(
                f"Searchers have reported on step {incident.step:,}, so it is under way. "
                "Record the change together with that step."
            )
        entry = replace(
            incident.entries[-1],
            shown=LogEntry(now(), 0, self._step if plays else None, self._request.by),
            orders=with_outcomes(incident, self._missed) if plays else (),
            asked=self._asked,
            request_id=self._request_id,
        )
        return replace(incident, entries=(*incident.entries, entry))

    def _planned(self, incident: OpenIncident, before: OpenIncident) -> OpenIncident:
        team = incident.entries[-1].team
        size = self._searchers or len(team)
        if not incident.contaminated or (size == len(team) and _still_serves(incident, before)):
            return _with_latest(incident, team=resized(team, size), needed=None)
        try:
            plan, team = replan(incident, size, self._progress)
        except TooFewSearchersError as refusal:
            if size < len(team):
                message = f"{refusal} Nothing was recorded."
                raise TooFewSearchersError(message, refusal.fewest, refusal.proven) from None
            # What has happened is recorded, even if this team cannot put it right.
            stalled = replace(incident, plan=None)
            return _with_latest(
                stalled, team=resized(team, size), plan=None, needed=int(refusal.fewest)
            )
        plan = plan_records.with_identity(plan, incident.stored.record)
        return _with_latest(
            replace(incident, plan=plan), team=team, plan=plan.summary.id, needed=None
        )

    def _has_our_id(self, entry: StoredEntry) -> bool:
        if entry.request_id != self._request_id:
            return False
        # The first field is the step, which has moved on for a retry that names none.
        if json.loads(entry.asked)[1:] != json.loads(self._asked)[1:]:
            raise ConflictError(
                f"That request id was used for something else: {entry.shown.story}."
            )
        return True

    def _changes_nothing(self, incident: OpenIncident) -> bool:
        named = {name for entry in incident.entries for name in entry.shown.sources}
        return (
            named.issuperset(self._sources)
            and self._searchers in (None, len(incident.entries[-1].team))
            and incident.record.fingerprint == incident.stored.record.fingerprint
        )


def _still_serves(incident: OpenIncident, before: OpenIncident) -> bool:
    """Whether the plan in force still wins, and leaves no priority node waiting longer for it."""
    if not incident.outlook.wins:
        return False
    priority = incident.situation.priority
    if not len(priority) or not before.outlook.wins:
        return True
    allowed = before.outlook.clean_from[priority].clip(min=incident.step)
    return bool((incident.outlook.clean_from[priority] <= allowed).all())


def _step_at(incident: OpenIncident, moment: datetime) -> int:
    """An entry from the future comes from a wrong clock, and tells nothing."""
    present, own = datetime.now(UTC), incident.entries[incident.start_index :]
    since = (entry.shown for entry in own if moment < entry.shown.moment <= present)
    return min((shown.step for shown in since if shown.step), default=incident.step)


def _with_latest(incident: OpenIncident, **changes: Any) -> OpenIncident:
    *earlier, latest = incident.entries
    return replace(incident, entries=(*earlier, replace(latest, **changes)))


def _not_current(incident: OpenIncident, step: int) -> ConflictError:
    if step > incident.step:
        return ConflictError(
            f"Step {step:,} is not the current one. Step {incident.step:,} is next."
        )
    story = incident.steps[step - 1].shown.story
    return ConflictError(f"Yours was not recorded, because this was entered first: {story}.")


def _changed_since(incident: OpenIncident) -> ConflictError:
    return ConflictError(
        "The incident has changed since you last saw it, so nothing was done. Its log now ends "
        f"with {incident.entries[-1].shown.story}."
    )
