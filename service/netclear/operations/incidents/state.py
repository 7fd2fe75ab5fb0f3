"""What users are told of an incident."""

from collections.abc import Iterator
from dataclasses import dataclass

from netclear.plans.incident_log import LogEntry, Order
from netclear.plans.priority import PriorityNode, priority_rows
from netclear.plans.summary import Recontamination
from netclear.plans.travel import TravelSummary, travel_rows
from netclear.wording import count, labelled, remarks, some


@dataclass(frozen=True)
class IncidentStatus:
    """An incident as it was last recorded.

    step: the one to play next.
    clear: the referee has replayed the log, and no edge is left contaminated.
    searchers: the size of the team.
    contaminated: the edges that the log leaves so.
    revision: rises with everything that is recorded or undone.
    done, missed: the searchers who have reported so on the current step.
    doubts: why the network or the first steps may have been misunderstood, and `clear` be wrong.
    caveats: what the network takes for granted, and so `clear` does.
    """

    name: str
    network: str
    created: str
    step: int
    clear: bool
    searchers: int
    contaminated: int
    revision: int
    done: tuple[int, ...]
    missed: tuple[int, ...]
    doubts: tuple[str, ...]
    caveats: tuple[str, ...]

    @property
    def verdict(self) -> str:
        return "not clear" if not self.clear else "in doubt" if self.doubts else "all clear"


@dataclass(frozen=True)
class IncidentState(IncidentStatus):
    """An incident now, from a fresh replay of its log, with the orders for the current step.

    sources: where contamination began; none if everything began contaminated.
    team: the searchers' numbers. Those without an order are `idle` in this step.
    plan, last_step: the plan in force, and the step after which it has cleared everything.
    needed: if the team is too small to win, a team that does. The guards are told to stay.
    contaminated_at_start: in edges. `contaminated_edges` lists the first hundred of those left.
    latest: the log's last entry, unless that is the start.
    repeated: the request had been carried out before, so nothing changed.
    warning: why there is no plan that wins, if there is none.
    priority: when each priority node is clean, by the log and the plan in force.
    travel: what the plan in force has still to travel, if the network has coordinates.
    deadline, late: the step by which all is to be clear; a notice if `last_step` is after it.
    notes: remarks on the request that this answers.
    """

    sources: tuple[str, ...]
    orders: tuple[Order, ...]
    team: tuple[int, ...]
    idle: tuple[int, ...]
    plan: str | None
    last_step: int | None
    needed: int | None
    contaminated_at_start: int
    contaminated_edges: tuple[tuple[str, str], ...]
    latest: LogEntry | None
    repeated: bool
    warning: str | None
    priority: tuple[PriorityNode, ...]
    travel: TravelSummary | None
    deadline: int | None
    late: str | None
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        return labelled(self.rows())

    def rows(self) -> Iterator[tuple[str, str]]:
        yield (
            "Incident",
            f"{self.name}, on {self.network}, with {count(self.searchers, 'searcher')}",
        )
        yield "Sources", some(self.sources) or "not known, so every edge began contaminated"
        if self.repeated:
            yield "No change", "that was done already"
        if self.latest:
            yield from self.latest.rows()
        played = count(self.step - 1, "step")
        left = f"{self.contaminated:,} of {count(self.contaminated_at_start, 'edge')} contaminated"
        yield self.verdict.capitalize(), f"the referee replayed the log of {played}: {left}"
        yield from remarks(self.doubts, caveats=self.caveats)
        if self.warning:
            yield "Warning", self.warning
        if self.deadline:
            yield ("Late", self.late) if self.late else ("Deadline", f"step {self.deadline:,}")
        yield from priority_rows(self.priority, is_over=self.clear)
        yield from travel_rows(self.travel, "To travel")
        if not self.clear:
            yield from self._order_rows()

    def _order_rows(self) -> Iterator[tuple[str, str]]:
        yield "Next", f"step {self.step:,}" + (f" of {self.last_step:,}" if self.last_step else "")
        for order in self.orders:
            verb = "stay at" if order.action == "stay" else "move to"
            remarks = ", on guard" * (order.role == "guard")
            remarks += f"; reported {order.outcome}" * bool(order.outcome)
            yield f"  {order.searcher}", f"{verb} {order.place}{remarks}"
        if self.idle:
            yield "  Idle", some([str(searcher) for searcher in self.idle], 30)


@dataclass(frozen=True)
class PlayedStep:
    """A step's orders, each with its outcome."""

    step: int
    orders: tuple[Order, ...]


@dataclass(frozen=True)
class IncidentReport:
    """The whole story, for a closing report. Its verdict is `state.clear`.

    start: the entry that began it, with the first team, sources and last step.
    entries: all that was recorded since.
    breaches: how often contamination got back into clear edges; the first hundred are listed.
    """

    state: IncidentState
    start: LogEntry
    entries: tuple[LogEntry, ...]
    steps: tuple[PlayedStep, ...]
    breaches: int
    recontaminations: tuple[Recontamination, ...]
