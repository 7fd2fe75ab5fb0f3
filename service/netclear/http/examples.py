"""The main answers as the reference shows them, for the network that its requests load."""

from dataclasses import asdict

from netclear.http.answers import Job, StepPage, StepRow
from netclear.plans.summary import PlanSummary
from netclear.store.jobs import JobRecord
from netclear.store.records import NetworkRecord
from netclear_loaders import ReadReport

_TIME = "2026-03-02T09:30:00.000+00:00"
_READ = ReadReport(
    format="edgelist",
    encoding="utf-8",
    columns=("source", "target"),
    header=True,
    first_edges=(("well", "pump"), ("pump", "tower")),
)
_NETWORK = NetworkRecord("", "Netclear_4a6227b1", name="town", nodes=5, edges=5, created=_TIME)
_PLAN = PlanSummary(
    strategy="best",
    steps=3,
    searchers=3,
    budget=3,
    lower_bound=3,
    ratio=1.0,
    optimal=True,
    searchers_bound=None,
    guards=1,
    peak_guards=1,
    peak_sweepers=2,
    moves=5,
    first_step=1,
    nodes=5,
    edges=5,
    seed=0,
    seconds=0.2,
    id="5f0c2a9e41d7b863",
    network="town",
    created=_TIME,
    minimised=("steps",),
)
_STEPS = [StepRow(1, ["pump"], ["well", "tower"], 3), StepRow(2, ["pump"], ["tower", "mill"], 1)]

ANSWERS = {
    "NetworkSummary": asdict(_NETWORK.summary()) | {"read": asdict(_READ)},
    "PlanSummary": asdict(_PLAN),
    "StepPage": asdict(StepPage(total=3, next=2, steps=_STEPS)),
    "Job": Job.of(JobRecord("plan", "town", id="56d2d949b3334057", created=_TIME)).model_dump(),
}
