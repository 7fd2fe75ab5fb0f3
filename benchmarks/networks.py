"""The networks of the benchmarks, the teams that are tried on them, and the published figures."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from math import isqrt

import numpy as np
from common import find_input

import netclear
from netclear.game.graph import build_graph
from netclear_loaders import Network, ReadOptions, read_network


@dataclass(frozen=True)
class Case:
    """One network.

    file: its path in the data folder, or None for the generated grid.
    reverse: whether influence runs against the listed edges, as it does with votes or trust.
    undirected: whether each listed edge stands for both ways.
    teams: each total of searchers to plan for, and the paper's steps where it has a figure. Such a
        total is the paper's guards plus its sweepers, who are 0.5% or 3% of the nodes.
    paper_guards, fewest_guards: the paper's feedback vertex set, and the smallest that there is.
    """

    name: str
    file: str | None
    reverse: bool = False
    undirected: bool = False
    teams: dict[int, int | None] = field(default_factory=dict)
    paper_guards: int | None = None
    fewest_guards: int | None = None


def snap(name: str, **facts: object) -> Case:
    return Case(name, f"networks/{name}.txt.gz", **facts)


PLANNED = [
    snap(
        "wiki-Vote",
        reverse=True,
        teams={874: 734, 1_051: 95, 600: None, 400: None},
        paper_guards=838,
    ),
    snap(
        "soc-sign-Slashdot081106",
        reverse=True,
        teams={13_119: 281, 15_052: 42, 3_868: None},
        paper_guards=12_732,
    ),
    snap(
        "soc-sign-epinions",
        reverse=True,
        teams={21_804: 167, 25_100: 27, 6_591: None},
        paper_guards=21_145,
    ),
    snap("email-EuAll", teams={7_824: 206, 14_454: 34, 1_326: None}, paper_guards=6_498),
    # The paper's figures are for a larger Higgs network than the one that SNAP has today.
    Case(
        "higgs-retweet_network",
        "networks/higgs-retweet_network.edgelist.gz",
        reverse=True,
        teams={1_995: None, 8_408: None},
    ),
    snap("p2p-Gnutella08", teams={315: None}),
    snap("email-Eu-core", teams={600: None}),
    Case("cit-HepPh", "networks/cit-HepPh.converted.txt.gz", teams={1_036: None}),
    Case("grid-100", None, teams={150: None, 300: None}),
]
GROUND = [
    Case(name, f"ground/{name}.txt.gz", undirected=True)
    for name in ("water-ky4", "water-ky10", "water-Net6", "water-BWSN2", "road-Austin")
]
# From the exact track of PACE 2022, with the sizes that exact solvers published.
PACE = [
    Case(f"e_{number:03}", f"pace/e_{number:03}.gz", fewest_guards=size)
    for number, size in {7: 276, 31: 2_079, 101: 21_900, 105: 58, 113: 915}.items()
] + [Case(name, f"feedback/{name}.txt.gz") for name in ("h_007", "h_021")]


def available(cases: list[Case]) -> Iterator[tuple[Case, Network]]:
    """Each case with its network. Those whose file is absent are left out, with a notice."""
    for case in cases:
        if case.file is None:
            yield case, numbered_at_random(grid_edges(100), np.random.default_rng(0))
        elif path := find_input(case.file):
            options = ReadOptions(reverse=case.reverse, undirected=case.undirected)
            yield case, read_network(path, options)


def generated(shape: str, edges: int) -> tuple[Network, int]:
    """A network of about this many edges, numbered at random, and a budget that suits it."""
    ends, searchers = SHAPES[shape](edges, random := np.random.default_rng(0))
    return numbered_at_random(ends, random), searchers


def compile_kernels() -> None:
    network, _ = generated("power law", 5_000)
    for strategy in ("best", "plank"):
        netclear.plan(network, fewest=True, strategy=strategy, effort=0.1)


def skewed_edges(edges: int, random: np.random.Generator) -> np.ndarray:
    """Seven edges a node, with degrees as uneven as those of a social network."""
    return (edges // 7 * random.random((2, edges)) ** 3).astype(np.int32)


def tree_edges(edges: int, random: np.random.Generator) -> np.ndarray:
    """Each node hangs from a random earlier one."""
    children = np.arange(1, edges + 1)
    return np.array([random.integers(children), children])


def ring_edges(edges: int, length: int) -> list[np.ndarray]:
    """One-way rings of this length."""
    rings = np.arange(edges // length * length).reshape(-1, length)
    return [rings.ravel(), np.roll(rings, 1, axis=1).ravel()]


def both_ways(ends: np.ndarray) -> np.ndarray:
    return np.hstack([ends, ends[::-1]])


def dense_edges(edges: int, random: np.random.Generator) -> tuple[np.ndarray, ...]:
    """Half of all the edges that there could be."""
    count = isqrt(2 * edges)
    return np.nonzero(random.random((count, count)) < 0.5)


def grid_edges(side: int) -> list[np.ndarray]:
    """The tails and heads of a square grid with every link both ways."""
    cells = np.arange(side * side).reshape(side, side)
    near, far = np.append(cells[:-1], cells[:, :-1]), np.append(cells[1:], cells[:, 1:])
    return [np.append(near, far), np.append(far, near)]


def numbered_at_random(ends: object, random: np.random.Generator) -> Network:
    """The network of these tails and heads, with numbers that give nothing of its shape away."""
    pairs = np.asarray(ends).astype(np.int64)
    count = int(pairs.max()) + 1
    graph = build_graph(count, *random.permutation(count)[pairs])
    return Network(np.arange(count).astype(str).astype(object), graph.tails, graph.heads)


# For a number of edges, their tails and heads, and the searchers.
SHAPES: dict[str, Callable[[int, np.random.Generator], tuple[object, int]]] = {
    "power law": lambda n, random: (skewed_edges(n, random), n // 30),
    "random": lambda n, random: (random.integers(n // 5, size=(2, n)), n // 15),
    "grid": lambda n, _: (grid_edges(isqrt(n // 4)), 3 * isqrt(n // 4)),
    "ring": lambda n, _: (ring_edges(n, n), 10),
    "star": lambda n, _: ([np.zeros(n), np.arange(1, n + 1)], 10),
    "path": lambda n, _: ([np.arange(n), np.arange(1, n + 1)], 10),
    "tree": lambda n, random: (tree_edges(n, random), 10),
    "two-way tree": lambda n, random: (both_ways(tree_edges(n // 2, random)), 40),
    "acyclic": lambda n, random: (np.sort(random.integers(n // 5, size=(2, n)), axis=0), 10),
    "triangles": lambda n, _: (ring_edges(n, 3), 10),
    "separate edges": lambda n, _: (np.arange(2 * n).reshape(2, n), 10),
    "dense": lambda n, random: (dense_edges(n, random), isqrt(2 * n) - 3),
}
