from dataclasses import replace
from itertools import combinations

import numpy as np

from netclear.game.graph import without_nodes
from netclear.game.structure import is_acyclic
from netclear.solver.feedback_sets import hitting
from netclear.solver.feedback_sets.hitting import hit_cycles
from netclear.solver.tuning import TUNING
from tests.support.shapes import random_graph, ring


def from_all_nodes(graph, work):
    members = hit_cycles(graph, np.ones(graph.node_count, np.bool_), 0, work, None)
    assert is_acyclic(without_nodes(graph, members))
    return members.sum()


def has_a_set_of(graph, size):
    nodes = np.arange(graph.node_count)
    return any(
        is_acyclic(without_nodes(graph, np.isin(nodes, chosen)))
        for chosen in combinations(nodes, size)
    )


def test_it_finds_the_smallest_set_of_a_tiny_graph():
    for seed in range(12):
        graph = random_graph(9, 26 + seed, seed, two_way_share=seed % 3 / 4)
        assert not has_a_set_of(graph, from_all_nodes(graph, 100_000) - 1)


def test_one_member_ends_the_search():
    assert from_all_nodes(ring(50), 10**18) == 1


def test_a_full_pool_ends_the_search_with_a_true_set(monkeypatch):
    tuning = replace(TUNING, feedback_sets=replace(TUNING.feedback_sets, cycles_per_node=3))
    monkeypatch.setattr(hitting, "TUNING", tuning)
    assert from_all_nodes(random_graph(100, 400), 10**18) < 100
