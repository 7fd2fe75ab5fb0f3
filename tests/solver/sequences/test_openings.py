from itertools import combinations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from netclear.solver.sequences.openings import _cheapest_district, districts
from tests.support.ground import problem_of, solved, waits
from tests.support.rules import edges_of, graph_of, small_graphs
from tests.support.shapes import both_ways


@given(small_graphs(6), st.sampled_from([2, 4]), st.data())
def test_no_district_is_cheaper(graph, nodes_for_guard, data):
    nodes, edges = range(graph.node_count), edges_of(graph)
    priority = data.draw(st.sets(st.sampled_from(nodes), min_size=1))

    def cost(district):
        return len(district) + nodes_for_guard * len(
            {u for u, v in edges if v in district} - district
        )

    found = set(np.flatnonzero(_cheapest_district(problem_of(graph, priority), nodes_for_guard)))
    others = (priority | set(more) for size in nodes for more in combinations(nodes, size))
    assert priority <= found
    assert cost(found) == min(map(cost, others))


def test_hospitals_with_too_many_neighbours_are_cleaned_with_their_branches():
    main = [(node, node + 1) for node in range(200)]
    hospitals = [210, 220, 230, 240]
    branches = [(hospital, hospital + arm) for hospital in hospitals for arm in (1, 2, 3)]
    edges = [*main, *branches, *zip(hospitals, (20, 70, 120, 170), strict=True)]
    problem = problem_of(both_ways(graph_of(edges)), hospitals)
    assert next(districts(problem, 8)).sum() == 16
    assert waits(problem, solved(problem, searchers=8, effort=0.05).schedule)[0] == 4
