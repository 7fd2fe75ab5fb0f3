"""Networks with coordinates, and their travel worked out as naively as possible."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

import netclear
from netclear.plans.files import NamedSteps


def on_a_map(edges, seed=0, **changes):
    """The network with each node at a random place."""
    network = netclear.read([(str(tail), str(head)) for tail, head in edges])
    positions = np.random.default_rng(seed).uniform(0, 50, (network.node_count, 2)).round(1)
    return replace(network, positions=positions, **changes)


def lattice(size):
    """Streets that run east and north, between corners called by their column and row."""
    corners = [(x, y) for x in range(size) for y in range(size)]
    return [(f"{x}{y}", f"{x + dx}{y + 1 - dx}") for x, y in corners for dx in (0, 1)]


def orders_of(plan):
    """In each of its steps, the node of each searcher."""
    return list(NamedSteps.from_plan(plan).orders())


def moves_of(network, orders, played=()):
    """The length of each move in `orders`, after the orders that were `played`."""
    places, at, moves = dict(zip(network.ids, network.positions, strict=True)), {}, []
    for number, step in enumerate([*played, *orders]):
        for searcher, node in step.items():
            if number >= len(played) and searcher in at:
                moves.append(math.dist(places[at[searcher]], places[node]))
            at[searcher] = node
    return moves


def stayers_keep_their_numbers(orders):
    steps = [{node: searcher for searcher, node in step.items()} for step in orders]
    return all(now[node] == was[node] for was, now in pairwise(steps) for node in was.keys() & now)
