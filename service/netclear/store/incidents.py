"""Stores incidents. Each change is one transaction, so none is ever half there."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from pydantic import TypeAdapter

from netclear.errors import ConflictError, NotFoundError
from netclear.plans.incident_log import LogEntry, Order, Outcome
from netclear.plans.plan import Plan
from netclear.store import catalog, plan_records, schema
from netclear.store.database import Database, Row, Transaction
from netclear.store.incident_marks import Finding, mark_nodes, unmark_nodes
from netclear.store.records import NetworkRecord, new_key, now

_ENTRY = TypeAdapter(LogEntry)
_ORDER_COLUMNS = ("searcher", "node", "label", "role", "action", "outcome")


class OvertakenError(ConflictError):
    """Someone else has changed the incident since it was read."""


@dataclass(frozen=True)
class IncidentRecord:
    """The properties of a NetclearIncident node.

    doubts: those of its first plan, which may rest on played steps that were only assumed.
    priority: the nodes that were asked for at the start, beside the network's own.
    deadline: the step by which all is to be clear, with the least travel.
    revision: rises with each entry and each undo, and never falls.
    undone: the revision at which the latest undo was asked for.
    done, missed: the searchers who have reported so on the current step.
    fingerprint: of the graph on which the referee last replayed the log.
    step, searchers, contaminated: as of that replay, for lists and for Cypher.
    marked: a hash of the steps from which its nodes are marked to be clean.
    """

    name: str
    network: str
    seed: int
    effort: float
    doubts: Sequence[str] = ()
    priority: Sequence[str] = ()
    deadline: int | None = None
    key: str = field(default_factory=new_key)
    created: str = field(default_factory=now)
    revision: int = 0
    undone: int | None = None
    done: Sequence[int] = ()
    missed: Sequence[int] = ()
    fingerprint: str = ""
    step: int = 1
    searchers: int = 0
    contaminated: int = 0
    marked: str = ""

    def outcome_of(self, searcher: int) -> Outcome | None:
        return "missed" if searcher in self.missed else "done" if searcher in self.done else None


@dataclass(frozen=True)
class StoredEntry:
    """A log entry, with all that holds after it. Undoing an entry is therefore dropping it.

    orders: those of its step, each with its outcome.
    team: the numbers of the searchers.
    sources: all that are known; none if everything began contaminated.
    plan: the id of the plan in force; None if there is none, and the team `needed` is larger.
    asked: what the request said, and `request_id`, who sent it. They tell a retry from a rival.
    """

    shown: LogEntry
    orders: tuple[Order, ...]
    team: tuple[int, ...]
    sources: tuple[str, ...]
    plan: str | None
    needed: int | None = None
    asked: str = ""
    request_id: str | None = None


def check_name(name: str) -> None:
    catalog.check_name(name, "An incident's")


def all_incidents(
    runner: Database | Transaction, name: str | None = None
) -> list[tuple[IncidentRecord, NetworkRecord]]:
    if name is not None:
        check_name(name)
    rows = runner.run("incidents/list", name=name, network=None)
    return [(_record_of(row), NetworkRecord.of(row)) for row in rows]


def find_with_network(
    runner: Database | Transaction, name: str
) -> tuple[IncidentRecord, NetworkRecord]:
    if found := all_incidents(runner, name):
        return found[0]
    raise NotFoundError(f"There is no incident called {name!r}.")


def find(runner: Database | Transaction, name: str) -> IncidentRecord:
    return find_with_network(runner, name)[0]


def read_entries(database: Database, record: IncidentRecord) -> list[StoredEntry]:
    return [_entry_of(row["entry"]) for row in database.run("incidents/entries", key=record.key)]


def require_unchanged(runner: Database | Transaction, record: IncidentRecord) -> IncidentRecord:
    """The record as it is now. A report of "done" is no change, since a step assumes it."""
    latest = find(runner, record.name)
    if (latest.key, latest.revision, latest.missed) != (record.key, record.revision, record.missed):
        raise OvertakenError(f"Incident {record.name!r} was changed by someone else. Try again.")
    return latest


def create(
    database: Database,
    record: IncidentRecord,
    entries: Sequence[StoredEntry],
    plan: Plan,
    finding: Finding,
) -> IncidentRecord:
    def write(transaction: Transaction) -> IncidentRecord:
        schema.lock_names(transaction)
        network = catalog.lock(transaction, finding.network.key)
        if network is None or network.name != record.network:
            raise ConflictError(f"Network {record.network!r} was replaced or deleted meanwhile.")
        if all_incidents(transaction, record.name):
            raise OvertakenError(f"Someone else has just started an incident {record.name!r}.")
        transaction.run("incidents/create", properties=asdict(record))
        for index, entry in enumerate(entries):
            _add(
                transaction,
                record,
                index,
                entry,
                plan if index == len(entries) - 1 else None,
                finding,
            )
        return _settle(transaction, record, entries, finding)

    def has_landed(transaction: Transaction, _: object) -> bool:
        schema.lock_names(transaction)
        return _exists(transaction, record)

    return database.commit_once(write, has_landed)


def append(
    database: Database,
    record: IncidentRecord,
    entries: Sequence[StoredEntry],
    new_plan: Plan | None,
    finding: Finding,
) -> IncidentRecord:
    """Store the last of `entries`, unless the incident has changed since `record` was read."""

    def write(transaction: Transaction) -> IncidentRecord:
        require_unchanged(transaction, record)
        _add(transaction, record, len(entries) - 1, entries[-1], new_plan, finding)
        return _settle(transaction, record, entries, finding)

    return _change(database, record, write)


def cut_back(
    database: Database, record: IncidentRecord, entries: Sequence[StoredEntry], finding: Finding
) -> IncidentRecord:
    """Keep only `entries`, unless the incident has changed since `record` was read."""

    def write(transaction: Transaction) -> IncidentRecord:
        require_unchanged(transaction, record)
        transaction.run("incidents/drop_entries", key=record.key, index=len(entries))
        return _settle(transaction, replace(record, undone=record.revision), entries, finding)

    return _change(database, record, write)


def report(
    database: Database, record: IncidentRecord, searcher: int, outcome: Outcome | None
) -> IncidentRecord:
    """Note one searcher's word on the current step. Others may be reporting at the same time."""

    def write(transaction: Transaction) -> IncidentRecord:
        latest = find(transaction, record.name)
        require_unchanged(transaction, replace(record, missed=latest.missed))
        lists = {"done": set(latest.done) - {searcher}, "missed": set(latest.missed) - {searcher}}
        if outcome:
            lists[outcome].add(searcher)
        properties = {name: sorted(searchers) for name, searchers in lists.items()}
        transaction.run("incidents/update", key=record.key, properties=properties)
        return replace(latest, done=properties["done"], missed=properties["missed"])

    return _change(database, record, write)


def delete(database: Database, name: str) -> None:
    def write(transaction: Transaction) -> IncidentRecord:
        _lock(transaction, name)
        record, network = find_with_network(transaction, name)
        unmark_nodes(transaction, network, name)
        transaction.run("incidents/drop_entries", key=record.key, index=0)
        transaction.run("incidents/delete", key=record.key)
        return record

    def has_landed(transaction: Transaction, record: IncidentRecord) -> bool:
        with suppress(NotFoundError):
            _lock(transaction, name)
        return not _exists(transaction, record)

    database.commit_once(write, has_landed)


def _change(
    database: Database, record: IncidentRecord, write: Callable[[Transaction], IncidentRecord]
) -> IncidentRecord:
    """A receipt tells a retry its own commit from a rival's, even one that is alike in all else."""
    receipt = {"key": record.key, "receipt": new_key()}

    def write_with_receipt(transaction: Transaction) -> IncidentRecord:
        _lock(transaction, record.name)
        changed = write(transaction)
        transaction.run("incidents/add_receipt", **receipt)
        return changed

    def has_landed(transaction: Transaction, _: object) -> bool:
        _lock(transaction, record.name)
        return bool(transaction.run("incidents/receipt", **receipt))

    return database.commit_once(write_with_receipt, has_landed)


def _lock(transaction: Transaction, name: str) -> None:
    """The network's lock serves, since plans and other incidents write on the same nodes."""
    catalog.lock(transaction, find_with_network(transaction, name)[1].key)


def _exists(transaction: Transaction, record: IncidentRecord) -> bool:
    return any(found.key == record.key for found, _ in all_incidents(transaction, record.name))


def _add(
    transaction: Transaction,
    record: IncidentRecord,
    index: int,
    entry: StoredEntry,
    new_plan: Plan | None,
    finding: Finding,
) -> None:
    properties: dict[str, Any] = vars(entry) | {"index": index, "step": entry.shown.step}
    properties["shown"] = _ENTRY.dump_json(entry.shown).decode()
    orders = properties.pop("orders")
    properties |= {f"{name}s": [getattr(one, name) for one in orders] for name in _ORDER_COLUMNS}
    if new_plan is not None:
        properties["new_plan"] = new_plan.summary.id
        plan_records.write_record(transaction, new_plan, finding.network.fingerprint)
        transaction.run("incidents/own_plan", id=new_plan.summary.id, name=record.name)
    transaction.run("incidents/add_entry", key=record.key, properties=properties)


def _settle(
    transaction: Transaction,
    record: IncidentRecord,
    entries: Sequence[StoredEntry],
    finding: Finding,
) -> IncidentRecord:
    """Bring the record and the marks on the nodes into line with the log."""
    marked = mark_nodes(transaction, record.name, finding, record.marked)
    record = replace(
        record,
        revision=record.revision + 1,
        done=[],
        missed=[],
        fingerprint=finding.network.fingerprint,
        step=1 + sum(entry.shown.step is not None for entry in entries),
        searchers=len(entries[-1].team),
        contaminated=finding.edges,
        marked=marked,
    )
    transaction.run("incidents/update", key=record.key, properties=asdict(record))
    return record


def _record_of(row: Row) -> IncidentRecord:
    known = IncidentRecord.__dataclass_fields__
    return IncidentRecord(
        **{name: value for name, value in row["incident"].items() if name in known}
    )


def _entry_of(stored: dict[str, Any]) -> StoredEntry:
    columns = (stored[f"{name}s"] for name in _ORDER_COLUMNS)
    return StoredEntry(
        shown=_ENTRY.validate_json(stored["shown"]),
        orders=tuple(Order(*row) for row in zip(*columns, strict=True)),
        team=tuple(stored["team"]),
        sources=tuple(stored["sources"]),
        plan=stored.get("plan"),
        needed=stored.get("needed"),
        asked=stored["asked"],
        request_id=stored.get("request_id"),
    )
