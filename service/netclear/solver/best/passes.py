"""How much to search. Work is counted, not timed, so that a seed gives one plan on any machine."""

import math
import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from netclear.solver.options import PlanOptions
from netclear.solver.tuning import TUNING

# No search gets through this much, and more would make amounts of work infinite.
_ENDLESS_EFFORT = 1e100


class SearchPass(NamedTuple):
    """One pass of the search.

    chains: how many annealing runs compete.
    stop_at: a time.time() value, since a task may run on another machine.
    options: what the user asked for, whole, so that every stage can read it. The seed and the
        effort to work with are those above.
    cut_off_at: ends the pass as `stop_at` does, but has no say in how the work is divided.
    """

    seed: int
    effort: float = 1.0
    chains: int = TUNING.passes.chains
    stop_at: float = math.inf
    options: PlanOptions = PlanOptions()
    cut_off_at: float = math.inf

    @property
    def is_timed(self) -> bool:
        """Whether there is a time limit. Only then may the work depend on the number of cores."""
        return not math.isinf(self.stop_at)

    @property
    def seconds_left(self) -> float:
        return self.stop_at - time.time()

    @property
    def ends_at(self) -> float:
        return min(self.stop_at, self.cut_off_at)

    @property
    def is_over(self) -> bool:
        return time.time() >= self.ends_at

    def scaled(self, share: float) -> "SearchPass":
        return self._replace(effort=self.effort * share)

    def with_time_share(self, share: float) -> "SearchPass":
        """The same pass with only this share of the time that is left."""
        return self._replace(stop_at=time.time() + share * self.seconds_left)

    def reseeded(self, *labels: int) -> "SearchPass":
        """The same pass with a seed of its own."""
        seed = np.random.SeedSequence([self.seed, *labels]).generate_state(1)[0]
        return self._replace(seed=int(seed))


def first_pass(options: PlanOptions, slots: int, cut_off_at: float = math.inf) -> SearchPass:
    """Starts the clock, if there is a time limit."""
    if options.time_limit is None:
        effort = min(options.effort, _ENDLESS_EFFORT)
        return SearchPass(options.seed, effort, options=options, cut_off_at=cut_off_at)
    chains, stop_at = max(TUNING.passes.chains, slots), time.time() + options.time_limit
    effort = TUNING.passes.first_effort
    return SearchPass(options.seed, effort, chains, stop_at, options, cut_off_at)


def passes(search_pass: SearchPass) -> Iterator[SearchPass]:
    """One pass for a fixed effort. Under a time limit, growing ones that are sized to end in time.

    Annealing gives its best only at the end of a run, so one long run must not be cut short.
    """
    while True:
        began = time.time()
        yield search_pass
        if not search_pass.is_timed or search_pass.is_over:
            return
        growth = (
            TUNING.passes.time_share * search_pass.seconds_left / max(time.time() - began, 1e-3)
        )
        if growth < TUNING.passes.least_growth or search_pass.effort > TUNING.passes.most_effort:
            return
        search_pass = search_pass.scaled(min(growth, TUNING.passes.most_growth)).reseeded(0)
