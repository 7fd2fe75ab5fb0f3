"""The steps that one core and two reach under the same time limit, as threads and as Dask workers.

It takes under three minutes, and needs two cores that are otherwise idle. It runs on Linux only.
"""

import logging
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import mean

from common import print_table
from distributed import LocalCluster
from networks import PLANNED, available

import netclear
from netclear_loaders import Network

# Teams that are tight enough for the search to be far from done when its time is up.
TEAMS = {"wiki-Vote": 250, "soc-sign-epinions": 4_500, "cit-HepPh": 300}
SECONDS, SEEDS = 4.0, range(2)
COUNTS = 1, 2


@contextmanager
def threads(count: int) -> Iterator[None]:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(cores)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


@contextmanager
def workers(count: int) -> Iterator[str]:
    """The address of a scheduler on loopback, whose workers have a thread each."""
    with LocalCluster(
        n_workers=count,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
        silence_logs=logging.ERROR,
    ) as cluster:
        yield cluster.scheduler_address
        # A worker logs errors if it closes while the last plan's data is being taken from it.
        time.sleep(2)


def steps(network: Network, searchers: int, scheduler: str | None, seed: int) -> int:
    options = {"searchers": searchers, "scheduler": scheduler, "seed": seed}
    return netclear.plan(network, time_limit=SECONDS, **options).steps


def rows() -> Iterator[list[object]]:
    cases = list(available([case for case in PLANNED if case.name in TEAMS]))
    for provide in (threads, workers) if cases else ():
        found: dict[str, list[list[int]]] = {case.name: [] for case, _ in cases}
        for count in COUNTS:
            with provide(count) as scheduler:
                # Each process loads its kernels at their first use.
                netclear.plan(cases[0][1], fewest=True, effort=0.1, scheduler=scheduler)
                for case, network in cases:
                    team = TEAMS[case.name]
                    found[case.name].append([steps(network, team, scheduler, n) for n in SEEDS])
        for name, (one, two) in found.items():
            listed = (", ".join(map(str, each)) for each in (one, two))
            yield [name, TEAMS[name], provide.__name__, *listed, mean(two) / mean(one)]


if __name__ == "__main__":
    print_table(["network", "searchers", "on", "one: steps", "two: steps", "two / one"], rows())
