"""Optima of tiny graphs, by playing every plan under the naive rules."""

from functools import cache
from itertools import combinations

from tests.support.rules import edges_of, naive_history, naive_spread


@cache
def fewest_steps(edges, searchers, held=()):
    """None if no plan wins. Each held node stands from step 1 until it is clean for good."""
    nodes = sorted({node for edge in edges for node in edge})
    # More searchers on the board never do harm, so only full steps are played.
    steps = [frozenset(step) for step in combinations(nodes, min(searchers, len(nodes)))]
    held = frozenset(held) & {head for _, head in edges}
    layer = {(frozenset(edges), frozenset(), held)}
    seen, length = set(layer), 0
    while layer:
        if any(not dirty for dirty, _, _ in layer):
            return length
        following = set()
        for dirty, before, standing in layer:
            for step in steps:
                spread = naive_spread(edges, dirty, before & step)
                staying = standing & step
                if not any(head in held - staying for _, head in spread):
                    left = frozenset(edge for edge in spread if not step.issuperset(edge))
                    following.add((left, step, staying))
        layer, length = following - seen, length + 1
        seen |= layer
    return None


def fewest_searchers(edges, deadline=None, held=()):
    searchers = 2
    while not (steps := fewest_steps(edges, searchers, held)) or steps > (deadline or steps):
        searchers += 1
    return searchers


def pathwidth(graph):
    """The least vertex separation of all orders, worked out for every set of nodes."""
    tails = [0] * graph.node_count
    for tail, head in edges_of(graph):
        tails[head] |= 1 << tail
    best = [0]
    for taken in range(1, 1 << graph.node_count):
        members = [node for node in range(graph.node_count) if taken >> node & 1]
        waiting = sum(tails[node] & ~taken != 0 for node in members)
        best.append(max(waiting, min(best[taken ^ 1 << node] for node in members)))
    return best[-1]


def keeps_guards(edges, steps, held):
    """Whether each held node stands until its in-edges are clear for good."""
    history = naive_history(edges, steps)
    for node in held:
        lifted = next((index for index, step in enumerate(steps) if node not in step), len(steps))
        if any(head == node for dirty in history[lifted:] for _, head in dirty):
            return False
    return True
