"""Contracts each node that has one in-neighbour into it: the node does best to come right after.

That leaves less to anneal, and lets a hub move without dragging its leaves along one by one.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netclear.game.graph import Graph, build_graph
from netclear.runtime.arrays import Ints
from netclear.runtime.kernels import no_alloc_kernel
from netclear.solver.best.ordering.separation import mirrored, ranks_of
from netclear.solver.tuning import TUNING

_NO_TAIL, _SEVERAL_TAILS = -1, -2


@dataclass(frozen=True, eq=False)
class Contraction:
    """One round. What is left is turned round, so the next round works on out-edges.

    tails, heads: the edges that the first round began with, in the direction that this one leaves.
    members: for each of their nodes, the number of the node that it has become part of.
    roots: the same for each node that this round began with.
    depths: how many edges lead from its root to such a node.
    """

    tails: Ints
    heads: Ints
    members: Ints
    roots: Ints
    depths: Ints

    @property
    def node_count(self) -> int:
        return int(self.roots.max(initial=-1)) + 1

    @cached_property
    def contracted(self) -> Graph:
        return self.build()

    def build(self) -> Graph:
        """What is left. It may be nearly the whole graph, so only the last round's is kept."""
        return build_graph(self.node_count, self.members[self.tails], self.members[self.heads])


def contract(graph: Graph) -> list[Contraction]:
    everyone = np.arange(graph.node_count, dtype=np.int32)
    contractions = [Contraction(graph.tails, graph.heads, everyone, everyone, 0 * everyone)]
    for _ in range(TUNING.ordering.contraction_rounds):
        contractions.append(_contract_once(contractions[-1]))
    return contractions[1:]


def contracted_groups(contractions: list[Contraction], groups: Ints) -> Ints:
    for contraction in contractions:
        inner = np.empty(contraction.node_count, np.int32)
        inner[contraction.roots], groups = groups, inner
    return groups


def expanded(contractions: list[Contraction], order: Ints) -> Ints:
    """Turn an order of the last of `contractions` into one of the graph that they began with."""
    for contraction in reversed(contractions):
        ranks = ranks_of(mirrored(contraction.build(), order)).astype(np.int64)
        keys = ranks[contraction.roots] << 32 | contraction.depths
        order = np.argsort(keys, kind="stable").astype(np.int32)
    return order


def _contract_once(last: Contraction) -> Contraction:
    nodes = np.arange(last.node_count, dtype=np.int32)
    only_tails = np.full_like(nodes, _NO_TAIL)
    _find_only_tails(last.tails, last.heads, last.members, only_tails)
    has_one_tail = only_tails >= 0
    roots = np.where(has_one_tail, only_tails, nodes)
    depths = has_one_tail.astype(np.int32)
    # Doubling finds the top of each chain. Nodes on a ring of such nodes, or below one, have none.
    for _ in range(len(nodes).bit_length()):
        if not has_one_tail[roots].any():
            break
        depths, roots = depths + depths[roots], roots[roots]
    stranded = has_one_tail[roots]
    roots[stranded], depths[stranded] = nodes[stranded], 0
    roots = ((depths == 0).cumsum(dtype=np.int32) - 1)[roots]
    return Contraction(last.heads, last.tails, roots[last.members], roots, depths)


@no_alloc_kernel
def _find_only_tails(tails: Ints, heads: Ints, members: Ints, only_tails: Ints) -> None:
    for edge in range(len(tails)):
        tail, head = members[tails[edge]], members[heads[edge]]
        if tail != head and only_tails[head] != tail:
            only_tails[head] = tail if only_tails[head] == _NO_TAIL else _SEVERAL_TAILS
