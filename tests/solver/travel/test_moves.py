from itertools import pairwise

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from netclear.game.graph import build_graph
from netclear.game.referee import replay
from netclear.game.schedule import from_stays, from_steps
from netclear.solver.travel.moves import reduce_moves
from tests.support.rules import (
    edges_of,
    graph_of,
    naive_history,
    naive_wins,
    small_graphs,
    steps_of,
)

NOBODY = np.empty(0, np.int32)


def moves(steps, standing=()):
    return sum(
        len(now - before) for before, now in zip([set(standing), *steps], steps, strict=False)
    )


@st.composite
def wasteful_wins(draw):
    """A graph, guards that stand on it, and winning steps with idle visits and lost work."""
    graph = draw(small_graphs())
    edges, nodes = edges_of(graph), st.integers(0, graph.node_count - 1)
    held = draw(st.sets(nodes, max_size=2))
    # An edge to a node beyond the graph is lost for ever if its guard leaves too early.
    guarded = edges + [(node, -1) for node in held]
    steps = [held | step for step in draw(st.lists(st.sets(nodes, max_size=4), max_size=4))]
    while dirty := naive_history(guarded, steps, edges)[-1]:
        assume(dirty <= set(edges))
        guards = {head for _, head in dirty} & {u for u, v in guarded if (u, v) not in dirty}
        edge = draw(st.sampled_from(sorted(dirty)))
        steps.append(guards | set(edge) | draw(st.sets(nodes, max_size=2)))
    return graph, held, steps


def reduced(graph, steps, held=(), standing=()):
    held, standing = (np.array(sorted(nodes), np.int32) for nodes in (held, standing))
    return steps_of(reduce_moves(graph, from_steps(steps), held, standing))


@settings(max_examples=250)
@given(wasteful_wins(), st.sets(st.integers(0, 1)))
def test_the_result_wins_and_is_no_worse_in_any_way(case, standing):
    graph, held, steps = case
    edges, result = edges_of(graph), reduced(graph, steps, held, standing)
    assert naive_wins(edges + [(node, -1) for node in held], [held, *result], edges)
    assert naive_wins(edges, result)
    assert len(result) <= len(steps)
    assert max(map(len, result)) <= max(map(len, steps))
    assert moves(result, held | standing) <= moves(steps, held | standing)


@settings(max_examples=120)
@given(wasteful_wins())
def test_no_idle_visit_and_no_needless_return_is_left(case):
    graph, _, steps = case
    edges, result = edges_of(graph), reduced(graph, steps)
    history, width = naive_history(edges, result), max(map(len, steps))
    cleared = [before - after for before, after in pairwise(history)]
    assert all(cleared)
    stays = sorted(zip(*(column.tolist() for column in from_steps(result)), strict=True))
    for node, first, last in stays:
        assert any(node in edge for step in cleared[first - 1 : last] for edge in step)
    for (node, _, left), (other, back, _) in pairwise(stays):
        assert node != other or any(len(step) == width for step in result[left : back - 1])


def test_a_spare_searcher_waits_for_its_next_turn():
    graph = graph_of([(0, 1), (0, 2), (3, 4), (0, 5)])
    assert reduced(graph, [{0, 1, 2}, {3, 4}, {0, 5}]) == [{0, 1, 2}, {0, 3, 4}, {0, 5}]


def test_work_that_is_lost_again_is_dropped():
    graph = graph_of([(0, 1), (1, 2), (0, 3)])
    assert reduced(graph, [{1, 2}, {0, 3}, {0, 1}, {1, 2}]) == [{0, 3}, {0, 1}, {1, 2}]


def test_a_losing_or_empty_schedule_comes_back_as_it_is():
    assert reduced(graph_of([(0, 1), (1, 2)]), [{1, 2}, {0}]) == [{1, 2}, {0}]
    assert reduced(graph_of([], 3), []) == []


def test_a_hub_with_very_many_stays_takes_no_quadratic_time():
    count = 200_000
    leaves = np.arange(1, count + 1)
    pairs = np.c_[count + leaves, 2 * count + leaves]
    graph = build_graph(3 * count + 1, *np.r_[np.c_[np.zeros(count), leaves], pairs, [(1, 2)]].T)
    nodes = np.r_[np.zeros(count), leaves, pairs.T.ravel(), 0, 1, 2]
    steps = np.r_[2 * leaves, 2 * leaves, 2 * leaves + 1, 2 * leaves + 1, 1, 1, 1]
    result = reduce_moves(graph, from_stays(nodes, steps, steps), NOBODY)
    assert replay(graph, result).wins
    assert len(result.nodes) == graph.node_count


def test_a_visit_is_dropped_if_a_later_one_does_its_work():
    graph = graph_of([(0, 1), (0, 2), (2, 3), (3, 1)])
    assert reduced(graph, [{0, 1, 2}, {0, 2, 3}, {0, 3, 1}]) == [{0, 2}, {0, 2, 3}, {0, 3, 1}]
