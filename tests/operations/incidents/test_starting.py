import pytest

import netclear
from netclear.store import loading
from netclear_loaders import from_object
from tests.support.stores import cypher

PATH = ["ab", "bc", "cd"]


def test_starting_twice_is_harmless_but_a_name_is_not_taken_over(start):
    incident = start(PATH, searchers=2)
    assert start(PATH, searchers=2).state() == incident.state()
    with pytest.raises(netclear.ConflictError, match="already"):
        start(PATH, searchers=3)
    incident.step()
    with pytest.raises(netclear.ConflictError, match="at step 2"):
        start(PATH, searchers=2)


@pytest.mark.parametrize("played", [None, [["a", "b"]]])
def test_a_stored_plan_is_followed_with_its_played_steps(store, name, played):
    plan = netclear.plan(store.load(name, PATH), searchers=2, sources=["a"], played=played)
    incident = store.start_incident(name, name, plan=plan.summary.id)
    store.delete_plan(plan.summary.id)
    for step in plan:
        state = incident.state()
        assert (state.step, state.sources) == (step.number, ("a",))
        assert {order.node for order in state.orders} == {*step.guards, *step.sweepers}
        incident.step()
    assert (incident.state().clear, len(incident.report().steps)) == (True, 3)


def test_a_plan_for_an_earlier_network_is_refused(store, name):
    plan = netclear.plan(store.load(name, PATH), searchers=2)
    store.load(name, [*PATH, "da"])
    with pytest.raises(netclear.ConflictError, match="has changed"):
        store.start_incident(name, name, plan=plan.summary.id)


def test_its_network_and_its_plan_stay_until_it_is_deleted(start, store, database, name):
    incident = start(PATH, searchers=2)
    incident.step(missed=["a"])
    assert store.plans(name) == []
    for harm in (
        lambda: store.delete_network(name),
        lambda: store.load(name, ["xy"]),
        lambda: store.delete_plan(incident.state().plan),
    ):
        with pytest.raises(netclear.ConflictError, match="incident"):
            harm()
    incident.delete()
    left = "MATCH (n {network: $name}) WHERE n:NetclearPlan OR $name IN n.netclear_contaminated"
    assert cypher(database, f"{left} RETURN n", name=name) == []
    keys = cypher(database, "MATCH (n:NetclearNode {network: $name}) RETURN keys(n)", name=name)
    assert not [key for row in keys for key in row["keys(n)"] if key.startswith("netclear_")]
    store.delete_network(name)


def test_a_load_that_began_before_the_incident_does_not_replace_its_network(
    start, store, name, monkeypatch
):
    store.load(name, PATH)
    write = loading.write_graph

    def start_meanwhile(*arguments):
        write(*arguments)
        start(PATH, searchers=2)

    monkeypatch.setattr(loading, "write_graph", start_meanwhile)
    with pytest.raises(netclear.ConflictError, match="incident"):
        store.load(name, ["xy"])
    assert store.incident(name).state().contaminated == 3


def test_a_changed_file_is_stored_beside_the_network_of_an_incident(store, database, name):
    loading.load(database, name, from_object(PATH), origin="file")
    store.start_incident(name, name, searchers=2)
    assert loading.name_for_file(database, name, "file", from_object(PATH)) == name
    assert loading.name_for_file(database, name, "file", from_object(["xy"])) == f"{name}-2"


def test_two_incidents_on_one_network_keep_their_own_marks(start, store, database, name):
    first = start(PATH, searchers=2)
    store.start_incident(f"{name}'s twin", name, searchers=2, sources=["c"])
    first.delete()
    marks = (
        "MATCH (n:NetclearNode {network: $name}) RETURN n.netclear_contaminated AS of ORDER BY n.id"
    )
    assert [row["of"] for row in cypher(database, marks, name=name)] == [
        None,
        None,
        *[[f"{name}'s twin"]] * 2,
    ]


def test_a_doubt_about_the_first_steps_stands_beside_the_all_clear(store, name, tmp_path):
    (tmp_path / "log.csv").write_text("step,node\n2,b\n2,c\n")
    original = [["a", "b"], ["b", "c"], ["c", "d"]]
    plan = netclear.plan(store.load(name, PATH), played=tmp_path / "log.csv", original=original)
    state = store.start_incident(name, name, plan=plan.summary.id).step()
    assert (state.verdict, state.doubts) == ("in doubt", plan.summary.doubts)
