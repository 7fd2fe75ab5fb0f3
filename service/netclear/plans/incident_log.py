"""An incident's log: what was ordered, what was really done, and what came of it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from netclear.plans.data import Role
from netclear.wording import count, place, some

Outcome = Literal["done", "missed"]


@dataclass(frozen=True)
class Order:
    """Where one searcher is to stand in one step.

    label: the node's name for people, or else its id.
    action: "stay" if the searcher stands there already, and must not leave.
    outcome: what was reported or recorded of it so far.
    """

    searcher: int
    node: str
    label: str
    role: Role
    action: Literal["stay", "move"]
    outcome: Outcome | None = None

    @property
    def place(self) -> str:
        return place(self.node, self.label)


@dataclass(frozen=True)
class Miss:
    """An order that was not carried out, and the harm that the referee lays to it.

    recontaminated: clear edges that were spoiled because the searcher had left the node.
    uncleared: the node's other edges that the step was to clear.
    first_edge: the first of those that were spoiled, or else of the others.
    """

    searcher: int
    node: str
    place: str
    recontaminated: int
    uncleared: int
    first_edge: tuple[str, str] | None

    def __str__(self) -> str:
        harms = [
            f"let contamination into {count(self.recontaminated, 'clear edge')}"
            * bool(self.recontaminated),
            f"left {count(self.uncleared, 'edge')} contaminated" * bool(self.uncleared),
        ]
        harm = " and ".join(filter(None, harms)) or "cost no edge in this step"
        first = f", first {' -> '.join(self.first_edge)}" if self.first_edge else ""
        return f"searcher {self.searcher} was not at {self.place}, which {harm}{first}"


@dataclass(frozen=True)
class LogEntry:
    """One thing that was recorded: the start, a step, or a change between two steps.

    step: the step that was played, or None for the start or a change.
    by: who recorded it, if they said.
    searchers, sources: the new team, and the sources that were added.
    released: the searchers that a smaller team does without.
    source_edges: the edges that the added sources made contaminated.
    contaminated: the edges that were contaminated afterwards.
    replanned: the plan in force was replaced.
    last_step: the step after which all was then to be clear; None if the team could not win.
    cost: how many steps later that is than before; None if either is unknown.
    """

    recorded: str
    contaminated: int
    step: int | None = None
    by: str | None = None
    missed: tuple[Miss, ...] = ()
    searchers: int | None = None
    released: tuple[int, ...] = ()
    sources: tuple[str, ...] = ()
    source_edges: int = 0
    replanned: bool = False
    last_step: int | None = None
    cost: int | None = None

    @property
    def moment(self) -> datetime:
        return datetime.fromisoformat(self.recorded)

    @property
    def entered(self) -> str:
        """What the person who recorded it said, in a phrase."""
        missed = f"{some([miss.place for miss in self.missed], 10)} missed"
        parts = [
            (missed if self.missed else "all done as ordered") * (self.step is not None),
            f"a team of {self.searchers}" * (self.searchers is not None),
            f"the {'source' if len(self.sources) == 1 else 'sources'} {some(self.sources)}"
            * bool(self.sources),
        ]
        return "; ".join(filter(None, parts)) or "a review of the plan"

    @property
    def story(self) -> str:
        """What was entered, when, and by whom."""
        what = "a change" if self.step is None else f"step {self.step:,}"
        when = f"{self.moment:%Y-%m-%d %H:%M:%S} UTC"
        return f"{what}, {f'by {self.by} ' if self.by else ''}at {when}: {self.entered}"

    def rows(self) -> Iterator[tuple[str, str]]:
        yield "Recorded", self.story
        yield from (("" if at else "Missed", str(miss)) for at, miss in enumerate(self.missed))
        if self.sources:
            more = count(self.source_edges, "more edge")
            yield "New source", f"taken to be there from the start, which makes {more} contaminated"
        if self.released:
            yield "Released", f"searchers {some([str(one) for one in self.released], 30)}"
        if self.replanned and self.last_step is not None:
            yield "Re-planned", f"the plan now ends with step {self.last_step:,}{self._cost()}"
        elif (self.missed or self.sources) and self.contaminated and self.last_step is not None:
            yield "Plan", "the rest still wins, so it stays in force"

    def _cost(self) -> str:
        if self.cost is None:
            return ""
        verb = "costs" if self.cost >= 0 else "saves"
        return f"; that {verb} {count(abs(self.cost), 'step')}"
