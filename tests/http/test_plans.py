import base64
from contextlib import ExitStack
from itertools import permutations

import pytest

import netclear
from netclear.http.readers import LONGEST_HELD
from netclear.plans.files import MEDIA_TYPES
from tests.http.samples import TOWN, csv_of, detail_of, start_plan, steps_of, tangle
from tests.support.rules import naive_history, naive_wins
from tests.support.stores import cypher

MISSED = [["well", "pump"], ["pump", "tower"], ["tower", "school"]]


def check(service, name, **request):
    response = service.client.post(f"/networks/{name}/check", **request)
    assert response.status_code == 200, response.text
    return response.json()


def test_a_plan_is_made_paged_and_deleted(service, name):
    edges = tangle(60)
    service.load(name, csv_of(edges))
    plan = service.outcome(start_plan(service, name, {"searchers": 25, "effort": 0.1}))["result"]
    route = f"/plans/{plan['id']}"
    assert service.get(route) == plan
    assert service.get(f"/networks/{name}/plans") == {"plans": [plan]}
    assert plan["lower_bound"] <= plan["steps"]

    rows, offset = [], 0
    while offset is not None:
        page = service.get(f"{route}/steps", offset=offset, limit=2)
        rows, offset = rows + page["steps"], page["next"]
    assert [row["step"] for row in rows] == list(range(1, plan["steps"] + 1))
    steps = [set(row["guards"] + row["sweepers"]) for row in rows]
    assert [row["contaminated"] for row in rows] == list(map(len, naive_history(edges, steps)[1:]))
    assert naive_wins(edges, steps)
    assert max(map(len, steps)) == plan["searchers"] <= 25
    in_memory = netclear.plan(edges, searchers=25, effort=0.1)
    assert steps == [set(step.guards + step.sweepers) for step in in_memory]
    assert service.get(f"{route}/steps", offset=10**30)["steps"] == []

    assert service.client.delete(route).status_code == 204
    assert plan["id"] in detail_of(service.client.get(f"{route}/steps?limit=2"), 404)


@pytest.mark.parametrize("suffix", MEDIA_TYPES)
def test_an_export_reads_back_into_check(service, town, suffix):
    plan = service.plan(town, searchers=3)
    export = service.client.get(f"/plans/{plan['id']}/export?format={suffix}")
    assert export.headers["content-type"] == MEDIA_TYPES[suffix]
    assert export.headers["content-disposition"].endswith(f'{plan["id"]}.{suffix}"')
    headers = {"Content-Type": MEDIA_TYPES[suffix]}
    verdict = check(service, town, content=export.content, headers=headers)
    assert (verdict["wins"], verdict["steps"]) == (True, plan["steps"])
    narrower = check(service, town, content=export.content, params={"searchers": 2})
    assert narrower["over_budget_step"]


def test_stalled_downloads_keep_no_read_waiting(service, name):
    edges = [(f"{tail:->900}", f"{head:->900}") for tail, head in tangle()]
    service.load(name, csv_of(edges))
    plan = service.plan(name, strategy="plank", sweepers=2)
    route = f"/plans/{plan['id']}/export"
    with ExitStack() as stack:
        downloads = [stack.enter_context(service.client.stream("GET", route)) for _ in range(3)]
        steps = steps_of(service, plan["id"])
        text = downloads[0].read()
    assert len(text) > 3 * LONGEST_HELD
    assert text.count(b"\n") == 1 + sum(map(len, steps))


def test_too_few_searchers_are_told_how_many_would_do(service, name):
    service.load(name, csv_of(permutations("abc", 2)))
    response = service.client.post(f"/networks/{name}/plans?wait=true", json={"searchers": 2})
    assert "3" in detail_of(response, 422)
    assert response.json()["fewest"] == 3
    job = service.outcome(start_plan(service, name, {"searchers": 2}))
    error = {field: value for field, value in job["error"].items() if value is not None}
    assert (job["status"], job["result"], error) == ("failed", None, response.json())


def test_a_senseless_request_is_refused_before_it_is_queued(service, town):
    for body, cause in [
        ("", "one goal"),
        ('{"searchers": 1}', "at least 2"),
        ('{"searchers": true}', "body.searchers"),
        ('{"fewest": true, "deadline": 2}', "only one goal"),
        ('{"searchers": 3, "effort": NaN}', "body.effort"),
        ('{"searchers": 3, "scheduler": "mine"}', "scheduler: there is no such option"),
        ('{"searchers": 3, "out": "plan.csv"}', "out: there is no such option"),
        ('{"played": "played.csv"}', "a file's content"),
        ('{"played": {"name": "played.csv"}}', "`text` or `base64`"),
        ('{"searchers": 3, "sources": ["\\ud800"]}', "Invalid JSON"),
        ('{"searchers": 3', "line 1"),
        ("[" * 100_000, "Invalid JSON"),
    ]:
        assert cause in detail_of(service.client.post(f"/networks/{town}/plans", content=body), 422)
    assert "nowhere" in detail_of(service.client.post("/networks/nowhere/plans", json={}), 404)


def test_a_losing_plan_is_told_where_it_leaks(service, town):
    steps = [["well", "pump"], ["pump", "tower"], ["school"]]
    verdict = check(service, town, json={"steps": steps})
    assert not verdict["wins"]
    assert set(map(tuple, verdict["contaminated_edges"])) == naive_history(TOWN, steps)[-1]
    assert verdict["first_recontamination"]["node"] == "pump"
    assert check(service, town, json=steps) == verdict
    mistyped = {"steps": steps, "sorces": ["mill"]}
    assert "sorces" in detail_of(service.client.post(f"/networks/{town}/check", json=mistyped), 422)


@pytest.mark.parametrize("sources", [["pump"], {"text": "source\npump\n"}])
def test_known_sources_spare_what_they_do_not_reach(service, town, sources):
    plan = service.plan(town, searchers=4, sources=sources)
    assert (plan["steps"], plan["incident"]["spared_edges"]) == (1, 1)
    steps = steps_of(service, plan["id"])
    assert check(service, town, json={"steps": steps, "sources": sources})["wins"]
    assert check(service, town, json=steps, params={"source": "pump"})["wins"]
    assert not check(service, town, json=steps)["wins"]


def test_an_unknown_source_is_named_with_its_near_match(service, town):
    body = {"searchers": 3, "sources": ["towr"]}
    detail = detail_of(service.client.post(f"/networks/{town}/plans?wait=true", json=body), 422)
    assert "towr" in detail
    assert "tower" in detail


def test_played_steps_are_carried_on_from(service, town):
    rows = [f"{number},{node}\n" for number, step in enumerate(MISSED, 1) for node in step]
    # The padding makes the body long enough for a worker to parse it.
    text = "step,node\n" + "".join(rows) + "\n" * 100_000
    encoded = base64.b64encode(text.encode("utf-16")).decode()
    for played in (MISSED, {"text": text}, {"name": "monday.csv", "base64": encoded}):
        plan = service.plan(town, searchers=3, played=played)
        assert plan["first_step"] == 4
        assert plan["incident"]["recontaminated_edges"] > 0
        assert naive_wins(TOWN, MISSED + steps_of(service, plan["id"]))
        rest = {"text": service.client.get(f"/plans/{plan['id']}/export").text}
        assert check(service, town, json={"steps": rest, "played": played})["wins"]


def test_a_replan_keeps_the_team_and_pace_of_its_original(service, town):
    original = [["well", "pump", "tower"], ["pump", "tower", "mill"], ["tower", "school"]]
    plan = service.plan(town, played=original[:1], original=original)
    assert plan["budget"] == 3
    assert plan["steps"] <= 2
    assert naive_wins(TOWN, original[:1] + steps_of(service, plan["id"]))


def test_the_curve(service, town):
    curve = service.client.post(f"/networks/{town}/curve?wait=true", json={"searchers": [5, 3]})
    expected = netclear.curve(TOWN, searchers=[3, 5])
    assert curve.json() == {
        "network": town,
        "points": [vars(point) for point in expected],
        "doubts": [],
        "notes": [],
        "caveats": [],
    }


def test_priority_nodes_and_a_deadline_that_is_too_short(service, town):
    body = {"searchers": 3, "deadline": 1, "priority": {"text": "mill\n"}}
    refusal = service.client.post(f"/networks/{town}/plans?wait=true", json=body).json()
    assert (refusal["status"], refusal["proven"], refusal.get("fewest")) == (422, True, None)
    plan = service.plan(town, **body | {"deadline": refusal["fewest_steps"]})
    exported = service.client.get(f"/plans/{plan['id']}/export").content
    verdict = check(service, town, content=exported, params={"priority": "mill"})
    assert [one["node"] for one in plan["priority"]] == ["mill"]
    assert verdict["priority"] == plan["priority"]


def test_a_plan_of_an_earlier_format_is_replayed_for_the_search(service, database, town):
    plan = service.plan(town, searchers=3, priority=["mill"])
    cypher(
        database,
        "MATCH (plan:NetclearPlan {id: $id})-->(part {column: 'clean_from'}) "
        "REMOVE plan.has_clean_from DETACH DELETE part",
        id=plan["id"],
    )
    found = service.get(f"/plans/{plan['id']}/visits", node="mill")
    assert found["clean_from"] == plan["priority"][0]["clean_from"]
