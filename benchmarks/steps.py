"""Steps, searchers, bound and seconds of `best`, beside Plank and the paper's figure.

Name the tables to print: steps, fewest, million. The default is the first two.
Seconds are those of `netclear.plan` on a network in memory, the referee's replay included.
"""

import resource
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from common import peak_bytes, print_table, timed
from networks import PLANNED, available, compile_kernels, generated

import netclear
from netclear.errors import TooFewSearchersError

Row = list[object]
MILLION = 1_000_000


def steps_rows() -> Iterator[Row]:
    for case, network in available(PLANNED):
        for searchers, paper_steps in case.teams.items():
            best, seconds = timed(netclear.plan, network, searchers=searchers)
            try:
                plank, taken = timed(netclear.plan, network, searchers=searchers, strategy="plank")
                planks: Row = [plank.steps, taken]
            except TooFewSearchersError:
                planks = ["cannot win", None]
            ours = [best.steps, best.lower_bound, seconds]
            yield [case.name, searchers, *ours, *planks, paper_steps]


def fewest_rows() -> Iterator[Row]:
    for case, network in available(PLANNED):
        best, seconds = timed(netclear.plan, network, fewest=True)
        plank, taken = timed(netclear.plan, network, fewest=True, strategy="plank")
        ours = [best.searchers, best.summary.searchers_bound, best.steps, seconds]
        yield [case.name, *ours, plank.searchers, taken, case.paper_guards]


def scale_row(shape: str, edges: int) -> Row:
    compile_kernels()
    network, searchers = generated(shape, edges)
    best, seconds = timed(netclear.plan, network, searchers=searchers)
    memory = peak_bytes(resource.getrusage(resource.RUSAGE_SELF)) / 2**30
    figures = [best.steps, best.lower_bound, seconds, memory]
    return [shape, network.edge_count, searchers, *figures]


def scale_rows(shapes: list[str], edges: int) -> Iterator[Row]:
    """Each in a process of its own, so that the peak memory is its own."""
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        yield from pool.map(scale_row, shapes, [edges] * len(shapes))


STEPS = ["searchers", "best: steps", "bound", "s", "plank: steps", "s", "paper"]
FEWEST = ["best: searchers", "bound", "steps", "s", "plank: searchers", "s", "paper's guards"]
SCALE = ["edges", "searchers", "best: steps", "bound", "s", "GiB"]
TABLES: dict[str, tuple[list[str], Callable[[], Iterator[Row]]]] = {
    "steps": (STEPS, steps_rows),
    "fewest": (FEWEST, fewest_rows),
    "million": (
        SCALE,
        lambda: scale_rows(["power law", "random", "grid", "ring", "star"], MILLION),
    ),
}

if __name__ == "__main__":
    chosen = sys.argv[1:] or ["steps", "fewest"]
    if not set(chosen) <= set(TABLES):
        sys.exit(f"Choose from {', '.join(TABLES)}.")
    compile_kernels()
    for header, rows in map(TABLES.__getitem__, chosen):
        print_table(["network", *header], rows())
