"""How searches that follow one another share a time limit, and keep to the cutoff."""

import time
from collections.abc import Iterator
from dataclasses import replace

from netclear.solver.best.passes import SearchPass, first_pass, passes
from netclear.solver.cutoff import current_cutoff
from netclear.solver.options import PlanOptions
from netclear.solver.tuning import TUNING


class Clock:
    """Starts when it is made."""

    def __init__(self, options: PlanOptions) -> None:
        self._options, self._started = options, time.monotonic()

    def share(self, share: float = 1.0) -> PlanOptions:
        """The options, with this share of the time that is left if they have a limit."""
        options = self._options
        if options.time_limit is None:
            return options
        left = options.time_limit - (time.monotonic() - self._started)
        return replace(options, time_limit=max(share * left, TUNING.replanning.shortest_time_limit))


def passes_until_cutoff(options: PlanOptions, slots: int) -> Iterator[SearchPass]:
    """The passes that the options ask for. If the cutoff stops them, brief ones follow."""
    cutoff = current_cutoff()
    if not cutoff.stops_search():
        yield from passes(first_pass(options, slots, cutoff.at))
    if cutoff.stops_search() and (seconds := cutoff.closing_seconds_left / 2) > 0:
        brief = replace(options, time_limit=min(seconds, options.time_limit or seconds))
        yield from passes(first_pass(brief, slots))
