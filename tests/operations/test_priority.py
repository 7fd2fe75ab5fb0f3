from dataclasses import replace

import networkx as nx
import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import netclear
from tests.support.rules import edges_of, naive_clean_from, small_graphs

PATH = ["ab", "bc", "cd", "de"]


@settings(max_examples=40)
@given(small_graphs(max_nodes=6), st.data())
def test_every_step_is_that_of_the_played_and_the_new_steps_together(graph, data):
    edges = edges_of(graph)
    nodes = st.sampled_from(sorted({node for edge in edges for node in edge}))
    source, priority = data.draw(st.none() | nodes), data.draw(st.lists(nodes, unique=True))
    played = data.draw(st.lists(st.sets(nodes, max_size=3), max_size=2))
    scenario = {"sources": source, "priority": priority, "played": played or None}
    plan = netclear.plan(edges, sweepers=3, effort=0.1, **scenario)
    steps = [*played, *({int(node) for node in step.guards + step.sweepers} for step in plan)]
    reached = range(graph.node_count) if source is None else nx.dfs_tree(nx.DiGraph(edges), source)
    dirty = [edge for edge in edges if edge[0] in reached]
    expected = naive_clean_from(graph.node_count, edges, steps, dirty)

    assert plan.clean_from() == {node: expected[int(node)] for node in plan.ids}
    assert [(one.node, one.clean_from, one.planned) for one in plan.summary.priority] == [
        (str(node), expected[node], expected[node] > len(played)) for node in priority
    ]
    assert netclear.check(edges, plan, **scenario).priority == plan.summary.priority


def test_the_networks_own_nodes_follow_those_that_are_asked_for():
    network = replace(netclear.read(PATH), priority=np.array([0, 1, 0, 1, 0], np.bool_))
    summary = netclear.plan(network, searchers=2, priority=["e", "d"]).summary
    assert [one.node for one in summary.priority] == ["e", "d", "b"]
    assert summary.minimised == ("priority", "steps")
    # The steps meet their bound, but nothing proves that e could not be clean sooner.
    assert (summary.steps, summary.optimal) == (summary.lower_bound, False)


def test_an_unknown_node_is_named_with_its_likely_spelling():
    with pytest.raises(netclear.BadInputError, match=r"priority node .* 'C'. Did you mean 'c'"):
        netclear.plan(PATH, searchers=2, priority="C")


def test_a_label_will_do_if_it_is_unique_and_no_id():
    labels = np.array(["e", "Ward", "Well", "Well", "e"], object)
    network = replace(netclear.read(PATH), labels=labels)
    found = netclear.check(network, [], priority=["Ward", "e", "b"]).priority
    assert [one.node for one in found] == ["b", "e"]
    with pytest.raises(netclear.BadInputError, match="'Well' could mean 'c', 'd'"):
        netclear.check(network, [], priority="Well")


def test_a_planned_step_never_reads_as_clean_now(tmp_path):
    plan = netclear.plan(PATH, searchers=2, sources="b", priority=[*"ace"], played=[["b", "c"]])
    plan.save(tmp_path / "plan.xlsx")
    cells = [row[1] for row in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values]
    for line in (
        "a: no contamination reaches it",
        "c: clean since step 1 was played, and stays so if the orders are kept",
        "e: planned to be clean for good after step 2",
    ):
        assert line in str(plan)
        assert line in cells


def test_a_check_gives_no_step_for_a_node_that_contamination_can_still_reach():
    verdict = netclear.check(PATH, [["a", "b"], ["d", "e"]], priority=["b", "e"])
    assert [one.clean_from for one in verdict.priority] == [1, None]
    assert "e: not clean for good" in str(verdict)


def test_of_many_nodes_the_text_shows_those_that_wait_longest():
    text = str(netclear.plan([(n, n + 1) for n in range(14)], searchers=2, priority=range(15)))
    assert "Priority     14: planned to be clean for good after step 14" in text
    assert "and 5 more, none of them later" in text


def test_a_networks_own_nodes_keep_neither_the_papers_strategies_nor_a_curve_from_it():
    network = replace(netclear.read(PATH), priority=np.array([0, 0, 1, 0, 0], np.bool_))
    summary = netclear.plan(network, searchers=2, strategy="plank").summary
    assert (summary.minimised, summary.optimal, summary.priority[0].node) == ((), False, "c")
    assert "does not hurry" in summary.notes[0]
    assert netclear.curve(network, searchers=[2])[0].plank_steps == summary.steps
    with pytest.raises(netclear.BadInputError, match="no priority nodes"):
        netclear.plan(network, searchers=2, strategy="plank", priority="b")
