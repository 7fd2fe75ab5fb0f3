"""What can be asked of an incident. Imports nothing heavy: every command reads it at its start."""

from dataclasses import dataclass
from typing import Annotated

from netclear.errors import BadInputError
from netclear.operations.requests import Nodes, Scenario
from netclear.options import NodeList, Options, Shown, Whole
from netclear.solver.options import TEAM, SearchOptions

LONGEST_TEXT = 200
_SAFETY = Shown(panel="When several people record")
_Revision = Annotated[
    int | None, "Refuse if the incident is no longer at this revision.", Whole(1), _SAFETY
]


@dataclass(frozen=True, kw_only=True)
class StartRequest(SearchOptions, Scenario):
    searchers: Annotated[int | None, "The team: the most searchers in one step.", TEAM] = None
    deadline: Annotated[
        int | None, "Finish by this step, with the least travel. Re-plans keep to it.", Whole(1)
    ] = None
    plan: Annotated[
        str | None,
        "Follow this stored plan, with all that it was made for, instead of making one.",
        Shown(metavar="ID"),
    ] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.plan is None and self.searchers is None:
            raise BadInputError("Give the number of searchers, or a stored plan to follow.")
        brought = (self.searchers, self.sources, self.priority, self.deadline)
        if self.plan is not None and any(one is not None for one in brought):
            raise BadInputError(
                "A stored plan brings its own searchers and sources, priority nodes and deadline."
            )


@dataclass(frozen=True, kw_only=True)
class ChangeRequest(Options):
    searchers: Annotated[int | None, "The size of the team from now on.", TEAM] = None
    sources: Annotated[
        Nodes | None,
        "A source that was found late, and was there from the start.",
        NodeList("source"),
    ] = None
    by: Annotated[str | None, "Who records this, for the log.", Shown(metavar="NAME")] = None
    revision: _Revision = None
    request_id: Annotated[
        str | None, "Any text of your own. A request that repeats it records nothing.", _SAFETY
    ] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, text in (("by", self.by), ("request id", self.request_id)):
            if text is not None and not (len(text) <= LONGEST_TEXT and text.isprintable()):
                raise BadInputError(
                    f"{name} must be one line of at most {LONGEST_TEXT} characters."
                )


@dataclass(frozen=True, kw_only=True)
class StepRequest(ChangeRequest):
    missed: Annotated[
        Nodes | None, "A node whose searcher did not get there, or left it.", NodeList("missed")
    ] = None
    step: Annotated[
        int | None,
        "The step that you mean. With it, running the command again never records the next one.",
        Whole(1),
        _SAFETY,
    ] = None


@dataclass(frozen=True, kw_only=True)
class UndoRequest(Options):
    step: Annotated[
        int | None,
        "The step that you mean. With it, running the command again never undoes another.",
        Whole(1),
        _SAFETY,
    ] = None
    revision: _Revision = None
