"""Brings the routes into line with a changed timing. Functions give the travel that they add."""

import numpy as np

from netclear.runtime.arrays import as_long
from netclear.runtime.bits import trailing_zeros
from netclear.runtime.kernels import no_alloc_helper
from netclear.solver.travel.board import (
    AFTER,
    BEFORE,
    IDLE,
    NODE,
    Board,
    distance,
    nearest_node,
    write,
)


@no_alloc_helper
def reroute(board: Board) -> float:
    """Vacate the cells that the touched nodes no longer need, and then find them new ones."""
    scalars, added = board.scalars, 0.0
    for arriving in range(2):
        for index in range(scalars.touched):
            own = board.touched[index]
            steps = own.now & ~own.was if arriving else own.was & ~own.now
            while steps:
                step, steps = scalars.frame + trailing_zeros(steps), steps & (steps - 1)
                if arriving:
                    added += _occupy(board, own.node, step)
                else:
                    added += _vacate(board, own.node, step)
    return added


@no_alloc_helper
def untangle(board: Board) -> float:
    """Exchange the links into and out of each changed cell with others, where that saves travel."""
    added = 0.0
    for index in range(2 * board.scalars.changed):
        cell = as_long(board.changed[index >> 1])
        added += exchange_link(board, cell if index & 1 else as_long(board.cells[cell, BEFORE]))
    return added


@no_alloc_helper
def exchange_link(board: Board, cell: int) -> float:
    """Exchange the link out of `cell` with the one of its row that saves the most, if any does."""
    cells, team = board.cells, board.scalars.team
    target = as_long(cells[cell, AFTER])
    start, end = nearest_node(board, cell, BEFORE), nearest_node(board, target, AFTER)
    if start == end:
        return 0.0
    own, least, best = distance(board, start, end), 0.0, cell
    row = cell - cell % team
    for other in range(row, row + team):
        its_start = nearest_node(board, other, BEFORE)
        its_end = nearest_node(board, as_long(cells[other, AFTER]), AFTER)
        added = distance(board, start, its_end) + distance(board, its_start, end)
        added -= own + distance(board, its_start, its_end)
        if added < least:
            least, best = added, other
    board.scalars.work += 2 * team
    if best != cell:
        its_target = as_long(cells[best, AFTER])
        write(board, cell, AFTER, its_target)
        write(board, its_target, BEFORE, cell)
        write(board, best, AFTER, target)
        write(board, target, BEFORE, best)
    return least


@no_alloc_helper
def _vacate(board: Board, node: int, step: int) -> float:
    cell = step * board.scalars.team
    while board.cells[cell, NODE] != node:
        cell += 1
    board.scalars.work += board.scalars.team >> 2
    _change(board, cell, as_long(IDLE))
    return -_detour(board, cell, node)


@no_alloc_helper
def _occupy(board: Board, node: int, step: int) -> float:
    team, least, best = board.scalars.team, np.inf, as_long(0)
    for cell in range(step * team, (step + 1) * team):
        if board.cells[cell, NODE] == IDLE:
            added = _detour(board, cell, node)
            if added < least:
                least, best = added, cell
    board.scalars.work += team >> 1
    _change(board, best, node)
    return least


@no_alloc_helper
def _detour(board: Board, cell: int, node: int) -> float:
    """What it adds to visit `node` in an idle cell."""
    start, end = nearest_node(board, cell, BEFORE), nearest_node(board, cell, AFTER)
    return distance(board, start, node) + distance(board, node, end) - distance(board, start, end)


@no_alloc_helper
def _change(board: Board, cell: int, node: int) -> None:
    scalars = board.scalars
    write(board, cell, NODE, node)
    for index in range(scalars.changed):
        if board.changed[index] == cell:
            return
    board.changed[scalars.changed] = cell
    scalars.changed += 1
