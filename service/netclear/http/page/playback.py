"""A plan as the page plays it back: from its very first step, played steps included."""

from dataclasses import replace

import numpy as np
from pydantic import BaseModel, Field

from netclear.game.node_ids import find_nodes
from netclear.http.page.drawing import Drawing, drawing_of
from netclear.operations.incidents.incident import labels_of, placements
from netclear.plans.data import Role, count_by_role, roster_of
from netclear.plans.drawing.sketch import places_of, sketch
from netclear.plans.history import History
from netclear.plans.plan import Plan


class Timeline(BaseModel):
    """Entry 0 of each list is the start, and entry n is step n."""

    contaminated: list[int] = Field(description="The edges that are contaminated after the step.")
    guards: list[int]
    sweepers: list[int]


class Visit(BaseModel):
    first_step: int
    last_step: int
    role: Role


class Visits(BaseModel):
    node: str
    visits: list[Visit]
    clean_from: int | None = Field(
        description="The step after which it stays clean if the plan is carried out; 0 if no "
        "contamination reaches it. Null for an earlier release's plan that is out of date."
    )


class Place(BaseModel):
    searcher: int
    node: str
    label: str
    role: Role


class Places(BaseModel):
    step: int
    places: list[Place]


class PlanDrawing(Drawing):
    """Nodes and edges are given by their positions in the drawing."""

    spared: list[int] = Field(description="The edges that are clear at the start.")
    changes: list[tuple[int, int, int]] = Field(
        description="In the order of play: a step, an edge, and 1 if it is spoiled, 0 if cleared."
    )
    stays: list[tuple[int, int, int, int]] = Field(
        description="By first step: a node, the first and last step, and 1 for a guard, else 0."
    )


def timeline(plan: Plan) -> Timeline:
    history = History(plan)
    guards, sweepers = count_by_role(history.stays, plan.last_step)
    return Timeline(
        contaminated=history.contaminated.tolist(),
        guards=[0, *guards.tolist()],
        sweepers=[0, *sweepers.tolist()],
    )


def visits(plan: Plan, name: str) -> Visits:
    (node,) = find_nodes(plan.ids, [name])
    history = History(plan)
    stays = history.stays
    columns = (column[stays.nodes == node].tolist() for column in stays[1:])
    found = [
        Visit(first_step=first, last_step=last, role="guard" if is_guard else "sweeper")
        for first, last, is_guard in zip(*columns, strict=True)
    ]
    is_known = plan.clean_steps is not None or plan.network is not None
    clean_from = int(history.clean_from[node]) if is_known else None
    return Visits(node=name, visits=found, clean_from=clean_from)


def places(plan: Plan, step: int) -> Places:
    history = History(plan)
    placed = sorted(placements(replace(plan, stays=history.stays, roster=roster_of(plan)), step))
    labels = labels_of(history.network, [node for _, node, _ in placed])
    found = [
        Place(searcher=searcher, node=node, label=label, role="guard" if is_guard else "sweeper")
        for (searcher, node, is_guard), label in zip(placed, labels, strict=True)
    ]
    return Places(step=step, places=found)


def draw_plan(plan: Plan, around: str | None) -> PlanDrawing:
    history = History(plan)
    stays, dirty = history.stays, history.dirty_at_first
    drawn = sketch(history.network, history.graph, around)
    edge_places = places_of(drawn.edges, history.network.edge_count)
    changes = history.replay_until(plan.last_step, edge_places >= 0).changes
    changes[:, 1] = edge_places[changes[:, 1]]
    rows = np.column_stack([places_of(drawn.nodes, len(plan.ids))[stays.nodes], *stays[1:]])
    return PlanDrawing(
        **dict(drawing_of(history.network, drawn)),
        spared=np.flatnonzero(~dirty[drawn.edges]).tolist(),
        changes=changes.tolist(),
        stays=rows[rows[:, 0] >= 0].tolist(),
    )
