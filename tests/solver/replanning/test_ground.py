"""Re-plans with priority nodes, and for the least travel."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from netclear.errors import TooFewSearchersError, TooFewStepsError
from netclear.game.referee import replay
from netclear.game.schedule import from_steps, steps_between
from netclear.runtime.executors import LocalThreads
from netclear.runtime.progress import no_progress
from netclear.solver.options import PlanOptions
from netclear.solver.replanning.search import solve_rest
from tests.support.ground import problem_of, scattered, solved, town, travel, waits
from tests.support.rules import graph_of, small_graphs, steps_of
from tests.support.shapes import both_ways, path


def rest_after(problem, played, original=None, dirty=None, **options):
    play = replay(problem.graph, from_steps(played), dirty, length=len(played))
    standing, clean = np.array(sorted(played[-1]), np.int32), play.clean_since >= 0
    goal = PlanOptions(**{"effort": 0.1, **options})
    return solve_rest(
        problem, play.dirty, standing, original, goal, LocalThreads(1), no_progress, clean
    ).schedule


@settings(max_examples=60)
@given(small_graphs(6), st.integers(2, 4), st.booleans(), st.data())
def test_the_rest_wins_and_is_no_worse_than_without_either_option(graph, team, has_places, data):
    nodes = st.integers(0, graph.node_count - 1)
    played = data.draw(st.lists(st.sets(nodes, max_size=team), min_size=1, max_size=3))
    places = scattered(graph) if has_places else None
    problem = problem_of(graph, data.draw(st.sets(nodes, max_size=2)), places)
    try:
        plain = rest_after(problem_of(graph), played, searchers=team)
    except TooFewSearchersError:
        assume(False)
    early = rest_after(problem, played, searchers=team)
    near = rest_after(problem, played, searchers=team, deadline=early.length + 1)
    assert max(early.width, near.width) <= team
    assert near.length <= early.length + 1
    assert waits(problem, early, played) <= waits(problem, plain, played)
    assert waits(problem, near, played) <= waits(problem, early, played)


def test_a_guard_that_keeps_a_priority_node_clean_is_not_let_go():
    problem, played = problem_of(both_ways(path(12)), [5]), [{4, 5, 6}]
    assert waits(problem, rest_after(problem, played, searchers=3), played) == (0, 0)


def test_a_source_that_nothing_contaminates_is_still_visited_first():
    graph = graph_of([(0, 1), (1, 2), *((node, node + 1) for node in range(3, 12))])
    dirty = graph.tails > 0
    assert {1, 2} <= steps_of(
        rest_after(problem_of(graph, [1]), [{3, 4}], None, dirty, searchers=2)
    )[0]


def test_travel_begins_where_the_searchers_are_idle_or_not():
    graph = graph_of([(0, 1), (2, 3), (4, 5), (6, 7)])
    places = scattered(graph)
    places.points[:, 0], places.points[:, 1] = [0, 1, 2, 3, 50, 51, 52, 53], 0
    problem = replace(problem_of(graph, places=places), idle_at=np.array([7, 6], np.int32))
    rest = rest_after(problem, [{0, 1}], searchers=4, deadline=2)
    assert travel(problem, rest, 4, {1: 0, 2: 1, 3: 6, 4: 7}) == 8


def test_the_rest_travels_no_farther_than_that_of_the_original():
    problem = town(8)
    whole = solved(problem, searchers=8, deadline=20, effort=0.02).schedule
    played, original = steps_of(whole)[:5], steps_between(whole, 6)
    rest = rest_after(problem, played, original, searchers=8, deadline=15, effort=1e-4)
    whereabouts = dict(enumerate(played[-1], 1))
    assert waits(problem, rest, played) == (0, 0)
    assert travel(problem, rest, 8, whereabouts) <= travel(problem, original, 8, whereabouts) + 1e-9


@pytest.mark.parametrize("time_limit", [None, 0.05])
def test_a_deadline_counts_the_new_steps_and_its_refusal_names_the_fewest(time_limit):
    with pytest.raises(TooFewStepsError, match="are 3"):
        rest_after(problem_of(path(9)), [{0, 1, 2}], searchers=3, deadline=2, time_limit=time_limit)
