from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from netclear.game.places import Places, measure_travel
from netclear.game.schedule import from_stays, from_steps
from netclear.solver.travel import assignment
from netclear.solver.travel.assignment import assign_searchers
from netclear.solver.tuning import TUNING
from tests.support.rules import graph_of


def scattered(count, seed=0):
    return Places.of(graph_of([], count), np.random.default_rng(seed).random((count, 2)))


def travel(schedule, places, searchers, whereabouts=None):
    stays = schedule.nodes, schedule.first, np.array(searchers)
    return measure_travel(places, *stays, whereabouts).total


def is_possible(schedule, searchers):
    return all(
        searchers[one] != searchers[other] or schedule.last[one] < schedule.first[other]
        for one, other in combinations(range(len(searchers)), 2)
    )


@settings(max_examples=80)
@given(
    st.lists(st.sets(st.integers(0, 4), max_size=3), min_size=1, max_size=4),
    st.dictionaries(st.sampled_from([7, 2, 5]), st.integers(0, 4)),
    st.integers(0, 99),
)
def test_no_assignment_travels_less(steps, whereabouts, seed):
    schedule, places, team = from_steps(steps), scattered(5, seed), [7, 2, 5]
    assume(0 < len(schedule.nodes) <= 6)
    found = assign_searchers(schedule, places, np.array(team), whereabouts)
    least = min(
        travel(schedule, places, searchers, whereabouts)
        for searchers in product(team, repeat=len(schedule.nodes))
        if is_possible(schedule, searchers)
    )
    assert is_possible(schedule, found)
    assert set(found) <= set(team)
    assert travel(schedule, places, found, whereabouts) == pytest.approx(least)


def test_a_guard_is_not_relieved_by_an_idle_searcher_at_the_same_node():
    schedule, team = from_stays([3], [5], [6]), np.array([1, 2, 3])
    for guard in team.tolist():
        found = assign_searchers(schedule, scattered(4), team, {1: 3, 2: 3, 3: 3}, [guard], 5)
        assert found.tolist() == [guard]


@pytest.mark.parametrize("team", [10, 300])
def test_blocks_come_close_to_the_least_travel(team, monkeypatch):
    random, count = np.random.default_rng(0), 900
    steps = np.arange(count) // team + 1
    schedule, places = from_stays(random.permutation(count), steps, steps), scattered(count)
    everyone = np.arange(1, team + 1)
    least = travel(schedule, places, assign_searchers(schedule, places, everyone))
    small = replace(TUNING.assignment, most_exact=100, block_sizes=(150, 150))
    monkeypatch.setattr(assignment, "TUNING", replace(TUNING, assignment=small))
    found = assign_searchers(schedule, places, everyone)
    assert len(set(zip(found.tolist(), steps.tolist(), strict=True))) == count
    assert travel(schedule, places, found) <= 1.1 * least
