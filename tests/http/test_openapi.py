"""Holds the service to its OpenAPI document, with requests that schemathesis makes up."""

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis.specs.openapi import checks

from tests.http.samples import TOWN, csv_of
from tests.support.service import PATIENCE, new_name

CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
# Valid requests may ask for any amount of work.
MOST = {"effort": 0.03, "time_limit": 0.1, "points": 4}


@pytest.fixture(scope="module")
def stored(service):
    """Things that exist, so that most requests get past a 404."""
    name = service.load(new_name(), csv_of(TOWN))["name"]
    plan = service.plan(name, searchers=3)
    service.client.put(f"/incidents/{name}", json={"network": name, "plan": plan["id"]})
    job = service.get("/jobs")["jobs"][0]
    return {"networks": name, "plans": plan["id"], "jobs": job["id"], "incidents": name}


def send(case, service, stored):
    if case.method.upper() in ("GET", "POST") and case.path_parameters:
        ((key, value),) = case.path_parameters.items()
        if len(str(value)) % 5:
            case.path_parameters = {key: stored[case.path.split("/")[1]]}
    for key, most in MOST.items():
        if isinstance(case.body, dict) and type(case.body.get(key)) in (int, float):
            case.body[key] = min(case.body[key], most)
    response = case.call_and_validate(base_url=service.url, checks=CHECKS, timeout=PATIENCE)
    if response.status_code == 202:
        error = service.outcome(response.json()["id"])["error"]
        assert error is None or error["status"] < 500, error


def test_no_request_breaks_the_contract(service, stored):
    schema = schemathesis.openapi.from_dict(service.get("/openapi.json"))
    for operation in (found.ok() for found in schema.get_all_operations()):

        @seed(6)
        @settings(max_examples=10, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(st.one_of(*(operation.as_strategy(mode) for mode in schemathesis.GenerationMode)))
        def fuzz(case):
            send(case, service, stored)

        fuzz()


def test_the_examples_fit_together(service, name):
    paths = service.get("/openapi.json")["paths"]
    upload = paths["/networks/{name}"]["put"]["requestBody"]["content"]["text/plain"]
    service.load(name, upload["example"])
    for route in ("plans?wait=true", "curve?wait=true", "check"):
        body = paths[f"/networks/{{name}}/{route.partition('?')[0]}"]["post"]["requestBody"]
        for example in body["content"]["application/json"]["examples"].values():
            response = service.client.post(f"/networks/{name}/{route}", json=example["value"])
            assert response.status_code == 200, response.text
    assert response.json()["wins"]
