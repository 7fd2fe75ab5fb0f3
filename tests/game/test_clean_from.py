import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from netclear.game.referee import NOT_CLEAN, replay
from netclear.game.schedule import from_steps
from netclear.game.structure import reach
from tests.support.rules import edges_of, graph_of, naive_clean_from, small_graphs


@settings(max_examples=300)
@given(small_graphs(6), st.data())
def test_it_agrees_with_the_naive_rules(graph, data):
    nodes, edges = st.integers(0, graph.node_count - 1), edges_of(graph)
    steps = data.draw(st.lists(st.sets(nodes), max_size=7))
    steps += data.draw(st.sampled_from([[], [set(range(graph.node_count))]]))
    sources = data.draw(st.lists(nodes, max_size=2)) or range(graph.node_count)
    dirty = reach(graph, np.array(sources, np.int32))[graph.tails]
    result = replay(graph, from_steps(steps), dirty, length=len(steps))
    at_first = [edge for edge, is_dirty in zip(edges, dirty, strict=True) if is_dirty]
    assert result.clean_from.tolist() == naive_clean_from(graph.node_count, edges, steps, at_first)


def test_a_source_is_not_clean_until_it_sends_nothing_out():
    graph = graph_of([(0, 1), (1, 2), (1, 3)], 5)
    result = replay(graph, from_steps([{1, 2}, {1, 3}]), np.array([False, True, True]))
    assert result.clean_from.tolist() == [0, 2, 1, 2, 0]


def test_a_node_that_is_contaminated_again_counts_from_its_last_cleaning():
    result = replay(graph_of([(0, 1), (1, 2)]), from_steps([{1, 2}, {0}, {0, 1}, {1, 2}]))
    assert result.clean_from.tolist() == [3, 3, 4]


def test_a_node_behind_a_guard_is_clean_for_now_but_not_for_good():
    result = replay(graph_of([(0, 1), (1, 2)]), from_steps([{1, 2}]))
    assert result.clean_since.tolist() == [NOT_CLEAN, NOT_CLEAN, 1]
    assert result.clean_from.tolist() == [NOT_CLEAN] * 3
