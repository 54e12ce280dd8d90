"""The union bound of a race with bets: how many pairs of leaves could mislead it."""

import numpy as np

from spiel_bai.compiled.jit import Floats, compiled, inlined
from spiel_bai.graph.minimax import MAX, MEAN, MIN, Graph, edges_of, is_inner


def misleading_pairs(graph: Graph) -> float:
    """Whatever the true means, a best child is dropped only through one of this many pairs."""
    return min(_count(graph, np.ones((len(graph.kind), 2))), (len(graph.sampled) + 1.0) ** 2)


@compiled
def _count(graph: Graph, suspects: Floats) -> float:
    """`suspects[node, kind]` is how many leaves can make a node look too good to that player.

    Any child can flatter the node's own player. To flatter the other, its truly best child must.
    """
    pairs = 0.0
    for node in range(len(graph.kind) - 1, -1, -1):
        if is_inner(graph, node):
            kind = graph.kind[node]
            for player in (MAX, MIN):
                total = most = 0.0
                for edge in edges_of(graph, node):
                    total += suspects[graph.child[edge], player]
                    most = max(most, suspects[graph.child[edge], player])
                leaves = total if kind in (player, MEAN) else most
                suspects[node, player] = min(leaves, len(graph.sampled) + 1.0)
            if kind != MEAN:
                pairs += _pairs_at(graph, suspects, node)
    return pairs


@inlined
def _pairs_at(graph: Graph, suspects: Floats, node: int) -> float:
    """The best child looks too bad, and another too good. Any child may be the best."""
    own, other = (MAX, MIN) if graph.kind[node] == MAX else (MIN, MAX)
    flattering = most = 0.0
    for edge in edges_of(graph, node):
        flattering += suspects[graph.child[edge], own]
    for edge in edges_of(graph, node):
        best = graph.child[edge]
        most = max(most, (flattering - suspects[best, own]) * suspects[best, other])
    return most
