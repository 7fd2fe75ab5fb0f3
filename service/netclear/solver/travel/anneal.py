"""Simulated annealing of a timing and its routes together."""

import numpy as np

from netclear.runtime.arrays import as_long
from netclear.runtime.kernels import no_alloc_helper, no_alloc_kernel
from netclear.runtime.randomness import random_below, random_share
from netclear.solver.pair_plans import PairGraph
from netclear.solver.travel.board import (
    AFTER,
    BEFORE,
    IDLE,
    NODE,
    Board,
    distance,
    nearest_node,
    unwrite,
)
from netclear.solver.travel.rerouting import exchange_link, reroute, untangle
from netclear.solver.travel.retiming import (
    begin_move,
    overload,
    recount,
    restore_timing,
    take_out,
)


@no_alloc_kernel
def anneal(graph: PairGraph, board: Board, work_limit: int) -> None:
    scalars = board.scalars
    while scalars.work < work_limit:
        scalars.work += 10
        if _propose(graph, board):
            added = reroute(board)
            added += untangle(board)
            if added <= -scalars.temperature * np.log(random_share(scalars)):
                # A move may have opened up a saving between links that it did not change.
                exchange_link(board, random_below(scalars, (scalars.length + 1) * scalars.team))
                continue
            unwrite(board)
        restore_timing(board)


@no_alloc_helper
def _propose(graph: PairGraph, board: Board) -> bool:
    """Take a node out of a step, and then others out of any step that gets too full."""
    scalars = board.scalars
    slot = graph.slots[random_below(scalars, len(graph.slots))]
    node, step = as_long(slot.other), as_long(board.times[slot.pair])
    begin_move(board, step)
    target = _target(graph, board, node, step)
    for _ in range(scalars.ejections + 1):
        spread = scalars.spread * random_share(scalars)
        if target == step or not take_out(graph, board, node, step, target, spread):
            return False
        recount(graph, board)
        full, newcomer = overload(board)
        if full <= 0:
            return not full
        cell = _leaver_near(board, full, newcomer)
        if not cell:
            return False
        node, side = as_long(board.cells[cell, NODE]), _side_of_stay(board, cell)
        if side:
            target = full + side
        elif full != step and random_share(scalars) < scalars.swap:
            target = step
        else:
            target = _target(graph, board, node, full)
        step = full
    return False


@no_alloc_helper
def _target(graph: PairGraph, board: Board, node: int, step: int) -> int:
    """A step beside this one, or one in which a node close by has a pair."""
    scalars = board.scalars
    if random_share(scalars) < scalars.jump:
        for _ in range(3):
            first = graph.starts[node]
            slot = graph.slots[first + random_below(scalars, graph.starts[node + 1] - first)]
            if board.times[slot.pair] != step:
                return as_long(board.times[slot.pair])
            node = as_long(slot.other)
    return step + 2 * random_below(scalars, 2) - 1


@no_alloc_helper
def _leaver_near(board: Board, step: int, node: int) -> int:
    """Of a few cells in the step that begin or end a stay, the nearest to `node`; or 0."""
    scalars, least, best = board.scalars, np.inf, as_long(0)
    for _ in range(scalars.candidates):
        cell = step * scalars.team + random_below(scalars, scalars.team)
        other = as_long(board.cells[cell, NODE])
        if other == IDLE or (_goes_on(board, cell, BEFORE) and _goes_on(board, cell, AFTER)):
            continue
        if distance(board, other, node) < least:
            least, best = distance(board, other, node), cell
    return best


@no_alloc_helper
def _side_of_stay(board: Board, cell: int) -> int:
    return as_long(_goes_on(board, cell, AFTER)) - as_long(_goes_on(board, cell, BEFORE))


@no_alloc_helper
def _goes_on(board: Board, cell: int, side: int) -> bool:
    return bool(board.cells[board.cells[cell, side], NODE] == board.cells[cell, NODE])


@no_alloc_kernel
def travel_on(board: Board) -> float:
    total = 0.0
    for cell in range((board.scalars.length + 1) * board.scalars.team):
        if board.cells[cell, NODE] != IDLE:
            end = nearest_node(board, as_long(board.cells[cell, AFTER]), AFTER)
            total += distance(board, as_long(board.cells[cell, NODE]), end)
    return total
