"""Cuts a sequence of pairs into steps, each as long a stretch of it as the team can stand on.

No other cutting of the same sequence clears any pair sooner. A timing is a cutting of its own
pairs in order of time, so some sequence gives the best timing that there is.
"""

from typing import NamedTuple

import numpy as np

from netclear.runtime.arrays import Ints, Record, Records, records
from netclear.runtime.kernels import no_alloc_helper, no_alloc_kernel
from netclear.solver.pair_plans import PairGraph

# overload: the searchers that are lacking, over all pairs that fit in no step.
# latest, total: of the steps after which the priority nodes are clean.
# last_turn: where the pair that cleans the last of them is in the sequence.
_WHOLE = ["team", "overload", "latest", "total", "length", "last_turn"]
# The same three, less the unused share of each step, so that a search sees small gains.
_FINE = ["fine_latest", "fine_total", "fine_length"]
_SCALARS = records(1, **dict.fromkeys(_WHOLE, np.int64), **dict.fromkeys(_FINE, np.float64))


class Packing(NamedTuple):
    """The last sequence that was packed has these `times`, and the figures in `scalars`.

    nodes: the in-edges that each still `lacks`, whether it has a clear out-edge and so is `open`,
        the last `step` in which it had a pair, and the pairs that a priority node `awaits`.
    at_first: the same before step 1.
    in_play: the nodes that are held, or have a pair in the sequence.
    """

    times: Ints
    nodes: Records
    at_first: Records
    in_play: Ints
    scalars: Record


def new_packing(graph: PairGraph, sequence: Ints, awaited_by: Ints, team: int) -> Packing:
    """For any order of these pairs. `awaited_by` has a priority node once for each it needs."""
    count = len(graph.is_held)
    nodes = records(
        count, lacks=np.int32, step=np.int32, awaits=np.int32, open=np.bool_, is_origin=np.bool_
    )
    entered = np.append(0, graph.slots["enters"].cumsum())
    nodes["lacks"], nodes["open"] = np.diff(entered[graph.starts]), graph.is_held
    nodes["awaits"] = np.bincount(awaited_by, minlength=count)
    nodes["is_origin"] = nodes["lacks"] == 0
    scalars = _SCALARS.copy()[0]
    scalars["team"] = team
    is_in_play = graph.is_held.copy()
    is_in_play[graph.ends["tail"][sequence]] = is_in_play[graph.ends["head"][sequence]] = True
    in_play = np.flatnonzero(is_in_play).astype(np.int32)
    return Packing(np.zeros(len(graph.ends), np.int32), nodes.copy(), nodes, in_play, scalars)


@no_alloc_kernel
def pack(graph: PairGraph, sequence: Ints, packing: Packing) -> None:
    nodes, scalars = packing.nodes, packing.scalars
    guards = 0
    for node in packing.in_play:
        nodes[node] = packing.at_first[node]
        guards += _is_guard(nodes[node])
    scalars.overload = scalars.latest = scalars.total = scalars.last_turn = 0
    scalars.fine_latest = scalars.fine_total = 0.0
    step, load = 1, guards
    for turn in range(len(sequence)):
        pair = graph.ends[sequence[turn]]
        tail, head = nodes[pair.tail], nodes[pair.head]
        guarded = _is_guard(tail) + _is_guard(head)
        load += _is_absent(tail, step) + _is_absent(head, step)
        if load > scalars.team:
            step, load = step + (turn > 0), guards + 2 - guarded
            scalars.overload += max(0, load - scalars.team)
        packing.times[sequence[turn]] = tail.step = head.step = step
        tail.open, head.open = True, head.open | pair.mutual
        tail.lacks, head.lacks = tail.lacks - pair.mutual, head.lacks - 1
        guards += _is_guard(tail) + _is_guard(head) - guarded
        if tail.awaits | head.awaits:
            cleaned = _is_done(tail, pair.mutual | tail.is_origin) + _is_done(head, True)
            if cleaned:
                scalars.latest, scalars.last_turn = step, turn
                scalars.fine_latest = _fine(step, load, guards, scalars.team)
                scalars.total += cleaned * step
                scalars.fine_total += cleaned * scalars.fine_latest
    scalars.length = step
    scalars.fine_length = _fine(step, load, guards, scalars.team)


@no_alloc_helper
def _is_guard(node: Record) -> int:
    return int(node.open & (node.lacks > 0))


@no_alloc_helper
def _is_absent(node: Record, step: int) -> int:
    return int((node.step != step) & (not _is_guard(node)))


@no_alloc_helper
def _is_done(node: Record, was_awaited: bool) -> int:
    if not (node.awaits and was_awaited):
        return 0
    node.awaits -= 1
    return int(node.awaits == 0)


@no_alloc_helper
def _fine(step: int, load: int, guards: int, team: int) -> float:
    return step - max(0, team - load) / (max(1, team - guards) + 1)
