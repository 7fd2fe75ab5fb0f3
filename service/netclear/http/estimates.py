"""Guesses how many seconds work will take. Only the order of magnitude counts."""

import sys

from netclear.http.bodies import Body

LEAST_SECONDS = 1.0
# From the benchmarks: what a second loads, streams out of Neo4j, and plans at effort 1.
_BYTES_LOADED, _EDGES_READ, _EDGES_PLANNED = 200_000, 100_000, 50_000
_POINTS_PER_PLAN = 4
_TRAVEL_SECONDS = 10


def loading(size: int) -> float:
    return LEAST_SECONDS + size / _BYTES_LOADED


def reading(edges: int, effort: float = 1.0) -> float:
    return max(1.0, effort) * (LEAST_SECONDS + edges / _EDGES_READ)


def planning(edges: int, effort: float, time_limit: float | None, for_travel: bool) -> float:
    search = LEAST_SECONDS + edges / _EDGES_PLANNED + for_travel * _TRAVEL_SECONDS
    return reading(edges) + (time_limit or effort * search)


def searching(edges: int, body: Body) -> float:
    """For the body of a job or of an incident's start. Finite, so that JSON can carry it."""
    asked = vars(body)
    plans = max(1.0, asked.get("points", 1) / _POINTS_PER_PLAN)
    for_travel = bool(asked.get("searchers") and asked.get("deadline"))
    seconds = plans * planning(edges, asked.get("effort", 1.0), asked.get("time_limit"), for_travel)
    return min(seconds, sys.float_info.max)
