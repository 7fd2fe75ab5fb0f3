import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netclear.game.graph import build_graph, flagged_out_degrees, without_isolated_nodes

edge_lists = st.lists(st.tuples(st.integers(0, 7), st.integers(0, 7)), max_size=20)


def graph_of(edges):
    return build_graph(8, *np.array(edges, np.int64).reshape(-1, 2).T)


@given(edge_lists)
def test_each_node_finds_its_edges_in_order(edges):
    graph = graph_of(edges)
    distinct = sorted({(tail, head) for tail, head in edges if tail != head})
    assert list(zip(graph.tails, graph.heads, strict=True)) == distinct
    for node in range(8):
        leaving = [edge for edge, (tail, _) in enumerate(distinct) if tail == node]
        entering = [edge for edge, (_, head) in enumerate(distinct) if head == node]
        assert list(range(*graph.out_start[node : node + 2])) == leaving
        assert graph.in_edges[slice(*graph.in_start[node : node + 2])].tolist() == entering
    assert graph.in_tails.tolist() == graph.tails[graph.in_edges].tolist()


@pytest.mark.parametrize("ends", [([0], [3]), ([-1], [0]), ([0, 1], [2])])
def test_edges_that_do_not_fit_the_nodes_are_refused(ends):
    with pytest.raises(ValueError, match="node that the graph does not have"):
        build_graph(3, *ends)


def test_sorted_edges_are_shared_unless_kernels_could_not_take_them():
    tails, heads = np.array([0, 1], np.int32), np.array([1, 2], np.int32)
    heads.flags.writeable = False
    graph = build_graph(3, tails, heads)
    assert graph.tails is tails
    assert graph.heads.flags.writeable


@given(edge_lists)
def test_dropping_isolated_nodes_keeps_the_numbers_of_the_edges(edges):
    graph = graph_of(edges)
    nodes, smaller = without_isolated_nodes(graph)
    assert nodes.tolist() == sorted({*graph.tails, *graph.heads})
    assert np.array_equal(nodes[[smaller.tails, smaller.heads]], [graph.tails, graph.heads])
    assert all(map(np.array_equal, smaller, build_graph(len(nodes), smaller.tails, smaller.heads)))


@given(edge_lists)
def test_flagged_out_edges_are_counted(edges):
    graph = graph_of(edges)
    flags = graph.heads % 2 == 0
    expected = np.bincount(graph.tails[flags], minlength=8)
    assert flagged_out_degrees(graph, flags).tolist() == expected.tolist()
