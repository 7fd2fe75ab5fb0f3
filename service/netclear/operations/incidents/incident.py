"""An incident, open for questions. Whatever it says of contamination comes from a fresh replay."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from netclear.errors import NotFoundError
from netclear.game.node_ids import positions
from netclear.operations.incidents.play import Outlook, Play
from netclear.operations.situation import Situation
from netclear.plans.data import PlanData, searchers_of
from netclear.plans.incident_log import Order, Outcome
from netclear.plans.log import played_log
from netclear.plans.plan import Plan
from netclear.plans.summary import PlanSummary
from netclear.runtime.progress import Progress, no_progress
from netclear.solver.replanning.positions import Position
from netclear.store import incidents, plan_records
from netclear.store.database import Database
from netclear.store.incident_marks import Finding
from netclear.store.incidents import IncidentRecord, OvertakenError, StoredEntry
from netclear.store.neo4j_network import Neo4jNetwork
from netclear.store.open_network import OpenNetwork
from netclear_loaders import Network

# How often to try again while others keep changing the incident.
ATTEMPTS = 20


@dataclass(frozen=True, eq=False)
class OpenIncident:
    """`stored` is the network as it is now, and `plan` is in force after the last entry."""

    record: IncidentRecord
    entries: tuple[StoredEntry, ...]
    stored: Neo4jNetwork
    plan: Plan | None
    _known: Outlook | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        """`replace` hands the replays on, and they are kept for as long as they hold."""
        steps, sources = tuple(entry.orders for entry in self.steps), self.entries[-1].sources
        play = Play(self.stored, steps, sources, tuple(self.record.priority))
        known = self._known
        if known and known.play == play:
            play = known.play
        if known != (outlook := Outlook(play, self.plan)):
            object.__setattr__(self, "_known", outlook)

    @property
    def outlook(self) -> Outlook:
        assert self._known is not None
        return self._known

    @property
    def play(self) -> Play:
        return self.outlook.play

    @property
    def opened(self) -> OpenNetwork:
        return self.play.opened

    @cached_property
    def steps(self) -> list[StoredEntry]:
        return [entry for entry in self.entries if entry.shown.step is not None]

    @property
    def step(self) -> int:
        """The one to play next."""
        return len(self.steps) + 1

    @property
    def start_index(self) -> int:
        """Steps come before the start where the first plan carried on from played ones."""
        return next(at for at, entry in enumerate(self.entries) if entry.shown.step is None)

    @property
    def situation(self) -> Situation:
        return self.play.situation

    @property
    def contaminated(self) -> int:
        return int(self.situation.dirty_now.sum())

    @cached_property
    def orders(self) -> tuple[Order, ...]:
        """Those of the current step. Where the plan has none, the guards are to stay."""
        plan, network = self.plan, self.stored.network
        last_orders = self.steps[-1].orders if self.steps else ()
        standing = {order.node: order.searcher for order in last_orders if order.outcome == "done"}
        if not self.contaminated:
            return ()
        if plan is None or self.step > plan.last_step:
            held = Position(self.opened.graph, self.situation.dirty_now, self.situation.standing)
            team = set(self.entries[-1].team)
            guards = network.ids[held.guards()]
            placed = [(standing[node], node, True) for node in guards if standing[node] in team]
        else:
            placed = placements(plan, self.step)
        return orders_for(network, placed, standing, self.record.outcome_of)

    @property
    def finding(self) -> Finding:
        graph, dirty = self.opened.graph, self.situation.dirty_now
        nodes = np.union1d(graph.tails[dirty], graph.heads[dirty])
        stored, clean_from = self.stored, self.outlook.clean_from
        return Finding(stored.record, stored.internal_ids, nodes, self.contaminated, clean_from)

    def log(self) -> PlanData:
        """The played steps, for any plan format."""
        record = self.record
        log = played_log(
            self.stored.network,
            self.play.done,
            self.play.sources,
            incident=record.name,
            network_name=record.network,
            created=record.created,
        )
        return replace(log, summary=self.with_doubts(log.summary))

    def with_doubts(self, summary: PlanSummary) -> PlanSummary:
        return replace(summary, doubts=tuple(dict.fromkeys([*summary.doubts, *self.record.doubts])))


def open_incident(database: Database, name: str, progress: Progress = no_progress) -> OpenIncident:
    """Reads see what others commit meanwhile, so they count only if the revision has held."""
    stored = None
    for _ in range(ATTEMPTS):
        record = incidents.find(database, name)
        if stored is None or stored.name != record.network:
            stored = Neo4jNetwork(database, record.network, progress)
        entries = incidents.read_entries(database, record)
        try:
            plan = plan_after(database, entries[-1]) if entries else None
            record = incidents.require_unchanged(database, record)
            return OpenIncident(record, tuple(entries), stored, plan)
        except (OvertakenError, NotFoundError):
            continue
    raise OvertakenError(f"Incident {name!r} keeps changing while it is read. Try again.")


def plan_after(database: Database, entry: StoredEntry) -> Plan | None:
    return None if entry.plan is None else plan_records.read_plan(database, entry.plan)


def placements(plan: PlanData, step: int) -> list[tuple[int, str, bool]]:
    """Each searcher of a step, its node, and whether it guards."""
    stays = plan.stays
    now = (stays.first <= step) & (step <= stays.last)
    columns = searchers_of(plan)[now], plan.ids[stays.nodes[now]], stays.is_guard[now]
    return list(zip(*(column.tolist() for column in columns), strict=True))


def orders_for(
    network: Network,
    placed: list[tuple[int, str, bool]],
    standing: Mapping[str, int],
    outcome_of: Callable[[int], Outcome | None],
) -> tuple[Order, ...]:
    """By searcher. `standing` gives the searcher who was on each node in the step before."""
    placed = sorted(placed)
    labels = labels_of(network, [node for _, node, _ in placed])
    return tuple(
        Order(
            searcher,
            node,
            label,
            role="guard" if is_guard else "sweeper",
            action="stay" if standing.get(node) == searcher else "move",
            outcome=outcome_of(searcher),
        )
        for (searcher, node, is_guard), label in zip(placed, labels, strict=True)
    )


def labels_of(network: Network, nodes: list[str]) -> list[str]:
    if network.labels is None:
        return nodes
    found = zip(positions(network.ids, nodes).tolist(), nodes, strict=True)
    return [str(network.labels[at]) or node if at >= 0 else node for at, node in found]
