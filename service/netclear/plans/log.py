"""The steps that an incident has played, in the shape that every plan format writes."""

import numpy as np

from netclear.game.graph import build_graph
from netclear.game.places import Places
from netclear.game.referee import replay
from netclear.plans.data import PlanData, Stays, count_by_role, split_by_role
from netclear.plans.files import NamedSteps
from netclear.plans.history import spread_from
from netclear.plans.muster import number_log
from netclear.plans.roster import Roster, cut
from netclear.plans.summary import LogSummary
from netclear.plans.travel import travel_of
from netclear_loaders import Network


def played_log(
    network: Network,
    steps: NamedSteps,
    sources: tuple[str, ...],
    *,
    incident: str,
    network_name: str,
    created: str,
) -> PlanData:
    """The roles and the counts come from the referee's replay. The steps need not win."""
    graph = build_graph(network.node_count, network.tails, network.heads)
    dirty = spread_from(sources, graph, network.ids).dirty
    schedule = steps.on(network.ids)
    result = replay(graph, schedule, dirty, length=steps.length)
    roster = number_log(schedule, steps.roster_on(network.ids), Roster.of())
    by_role = split_by_role(schedule, result.guard_until, 1)
    pieces, whole = cut(by_role.nodes, by_role.first, by_role.last, roster)
    stays = Stays(*pieces, by_role.is_guard[whole])
    guards, sweepers = count_by_role(stays, steps.length)
    summary = LogSummary(
        strategy="played",
        steps=steps.length,
        searchers=schedule.width,
        budget=schedule.width,
        lower_bound=0,
        ratio=0.0,
        optimal=False,
        searchers_bound=None,
        guards=len(np.unique(stays.nodes[stays.is_guard])),
        peak_guards=int(guards.max(initial=0)),
        peak_sweepers=int(sweepers.max(initial=0)),
        moves=len(roster.nodes),
        first_step=1,
        nodes=network.node_count,
        edges=network.edge_count,
        seed=0,
        seconds=0.0,
        network=network_name,
        created=created,
        doubts=network.report.doubts,
        caveats=network.report.caveats,
        travel=travel_of(roster, Places.of(graph, network.positions, network.on_globe)),
        log_of=incident,
        log_sources=sources,
        contaminated=int(result.dirty_after[-1]),
    )
    return PlanData(summary, network.ids, stays, result.dirty_after, None, network, roster)
