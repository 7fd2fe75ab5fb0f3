import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.stores import cypher

WATER = Path(__file__).parents[2] / "examples" / "water.csv"


@pytest.mark.usefixtures("shared_server")
def test_the_papers_method_on_wiki_vote_through_neo4j(netclear_command, data_file, database, name):
    network = data_file("networks/wiki-Vote.txt.gz")
    goal = ["--strategy", "plank", "--sweepers", 36]
    plan = netclear_command(
        "plan", network, "--reverse", *goal, "--out", "plan.csv", "--name", name, "--json"
    ).json

    assert abs(plan["steps"] - 734) <= 73
    with Path("plan.csv").open() as file:
        seventh = {row["node"] for row in csv.DictReader(file) if row["step"] == "7"}
    question = "MATCH (n:NetclearNode {network: $name}) WHERE 7 IN n.netclear_steps RETURN n.id"
    assert {row["n.id"] for row in cypher(database, question, name=name)} == seventh

    # Last, so that all the rest is checked where there is no second referee.
    referee = [sys.executable, data_file("../referee.py"), network, "plan.csv", "--reverse"]
    verdict = json.loads(subprocess.check_output(referee))
    assert (verdict["steps"], verdict["width"]) == (plan["steps"], plan["searchers"])


@pytest.mark.parametrize("suffix", ["csv", "json", "xlsx", "graphml"])
def test_a_written_plan_passes_the_check(netclear_command, suffix):
    out = f"plan.{suffix}"
    plan = netclear_command("plan", WATER, "--searchers", 9, "--in-memory", "--out", out, "--json")
    checked = netclear_command("check", WATER, out, "--searchers", 9, "--json")
    assert (plan.code, checked.code) == (0, 0)
    assert checked.json["steps"] == plan.json["steps"] >= plan.json["lower_bound"]
    assert netclear_command("check", WATER, out, "--searchers", 8).code == 1


def test_the_summary_says_what_was_read_and_planned(netclear_command):
    Path("n.csv").write_text("source,target\na,b\na,b\nb,b\nb,\x1b[2Jc\n")
    out = netclear_command("plan", "n.csv", "--searchers", 2, "--in-memory").out
    for expected in ("3 nodes, 2 edges", "1 repeated edge and 1 self-loop", "2 steps", "optimal"):
        assert expected in out
    assert "\x1b" not in out


def test_inspect_guards_and_curve(netclear_command):
    Path("n.txt").write_text("x a\na b\nb c\nc a\nc a\np q\n")
    seen = netclear_command("inspect", "n.txt", "--in-memory", "--json").json
    assert [seen[key] for key in ("nodes", "edges", "duplicates", "components")] == [6, 5, 1, 2]
    assert seen["hubs"][0] == {"node": "a", "in_degree": 2, "out_degree": 1}
    assert seen["cycles"] == {"acyclic": False, "components": 1, "nodes": 3, "largest": 3}

    netclear_command("guards", "n.txt", "--in-memory", "--out", "guards.csv")
    assert Path("guards.csv").read_text().split() in [["node", guard] for guard in "abc"]

    curve = netclear_command("curve", "n.txt", "--in-memory", "--searchers", 6, "--json").json
    assert [(point["searchers"], point["steps"]) for point in curve["points"]] == [(6, 1)]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["empty.csv", "--searchers", 3], "empty"),
        (["missing.csv", "--searchers", 3], "missing.csv"),
        (["ring.csv", "--searchers", 1], "at least 2"),
        (["ring.csv"], "Give one goal"),
        (["ring.csv", "--searchers", 2, "--undirected", "--in-memory"], "win with is 3"),
        (["ring.csv", "--searchers", 3, "--out", "plan.pdf"], ".xlsx"),
        (["ring.csv", "--searchers", 3, "--out", "nowhere/plan.csv"], "no folder"),
        (["ring.csv", "--searchers", 3, "--out", "ring.csv"], "reads it"),
    ],
)
def test_bad_input_gets_one_message_before_neo4j_is_started(
    netclear_command, monkeypatch, tmp_path, arguments, cause
):
    monkeypatch.setenv("NETCLEAR_HOME", str(tmp_path / "home"))
    Path("empty.csv").touch()
    Path("ring.csv").write_text("a,b\nb,c\nc,a\n")
    code, out, err = netclear_command("plan", *arguments, "--json")
    assert (code, out, err.count("Error")) == (2, "", 1)
    assert cause in err.splitlines()[-1]
    assert not Path("home").exists()


def test_priority_nodes_come_from_flags_and_a_list_but_not_from_a_table_of_all_nodes(
    netclear_command, tmp_path
):
    (tmp_path / "path.csv").write_text("source,target\na,b\nb,c\n")
    (tmp_path / "list.txt").write_text("b\n")
    (tmp_path / "table.csv").write_text("id,priority\na,\nb,yes\n")
    plan = ("plan", "path.csv", "--searchers", 2, "--in-memory", "--priority", "c")
    listed = netclear_command(*plan, "--priority-file", "list.txt", "--json").json["priority"]
    assert [(one["node"], one["clean_from"]) for one in listed] == [("c", 2), ("b", 1)]
    refusal = netclear_command(*plan, "--priority-file", "table.csv")
    assert (refusal.code, "--nodes" in refusal.err) == (2, True)
