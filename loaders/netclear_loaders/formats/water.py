"""The rules of a water model, whether it comes as EPANET's text or as WNTR's JSON."""

from collections.abc import Sequence

import numpy as np

from netclear_loaders.draft import Builder, Draft
from netclear_loaders.errors import counted
from netclear_loaders.limits import Limits


class WaterModel:
    """Water can flow both ways, but for pumps and pipes with a check valve."""

    def __init__(self, limits: Limits) -> None:
        self._builder = Builder(limits)
        self._places: dict[str, dict[str, object]] = {}
        self._closed = 0
        self.in_degrees = False

    def node(self, name: str) -> None:
        self._builder.declare(name, self._places.setdefault(name, {}))

    def place(self, name: str, coordinates: Sequence[object]) -> None:
        self._places.setdefault(name, {}).update(zip("xy", coordinates, strict=False))

    def link(self, kind: str, start: str, end: str, states: Sequence[str]) -> None:
        """`kind` is pipe, pump or valve. `states` may hold CV and CLOSED, in any letter case."""
        marks = {state.upper() for state in states} if kind == "pipe" else set()
        self._builder.edge(start, end, two_way=kind != "pump" and "CV" not in marks)
        self._closed += "CLOSED" in marks

    def draft(self, remedy: str) -> Draft:
        """`remedy` says how to follow the flow of water instead."""
        draft = self._builder.draft()
        if self.in_degrees:
            draft.place_on_globe()
        if self._closed:
            closed = counted(self._closed, "closed pipe")
            draft.notes.insert(0, f"Kept {closed}, which may be opened later.")
        if np.any(draft.two_way):
            draft.caveats.append(f"Pipes are taken to go both ways. {remedy}")
        return draft
