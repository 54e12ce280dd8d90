"""What the guided search keeps for each edge and node, and how it is backed up.

A node has two values. Its MEAN is worked out anew from its edges', so that transpositions leave no
stale sums: Czech, Korus and Kersting, "Monte-Carlo Graph Search for AlphaZero", 2020. Its MINIMAX
value is that of Lanctot, Winands, Pepels and Sturtevant, "Monte Carlo Tree Search with Heuristic
Evaluations using Implicit Minimax Backups", 2014.
"""

from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.interface import CHANCE
from spiel_bai.compiled.jit import Codes, Indices, Singles, inlined
from spiel_bai.compiled.pages import lazy_zeros
from spiel_bai.compiled.references import by_reference
from spiel_bai.search.graph.proofs import assured_value
from spiel_bai.search.graph.states import NODES, UNPLAYED, edges_of, is_solved
from spiel_bai.search.tree.tree import FIDELITY_BYTES, Layout, Tree

# The rows of `edges`, for the edge's mover, and for player 0 where that is chance.
VISITS, MEAN, MINIMAX, PRIOR = range(4)
# The columns of `nodes`, for player 0: MEAN, MINIMAX, and the samples of the node itself.
OWN_COUNT, OWN_TOTAL = 0, 3
# How far a node has come. A VALUED one has no statistics for its edges, and a WAITING one no value.
NEW, WAITING, VALUED, EXPANDED = range(4)


@by_reference
class Statistics(NamedTuple):
    edges: Singles
    """PRIOR is 0 for an edge to a solved node, and negated while only waiting leaves lie below."""
    nodes: Singles
    stage: Codes


def new_statistics(tree: Tree) -> Statistics:
    nodes, edges = len(tree.graph.ply), len(tree.graph.child)
    return Statistics(
        lazy_zeros((4, edges), np.float32),
        lazy_zeros((nodes, 4), np.float32),
        lazy_zeros((nodes,), np.int8),
    )


def _forget(tree: Tree, statistics: Statistics) -> None:
    for column in (tree.results, statistics.nodes, statistics.stage):
        column[: tree.graph.sizes[NODES]] = 0


LAYOUT = Layout(new_statistics, _forget, FIDELITY_BYTES + 17, edge_bytes=24, opens_leaves=True)


@inlined
def for_mover(value: float, mover: int) -> float:
    """Turn player 0's value into the mover's, or the mover's into player 0's."""
    return 1 - value if mover == 1 else value


@inlined
def add_own_sample(statistics: Statistics, node: int, value: float) -> None:
    own = statistics.nodes[node]
    own[OWN_COUNT] += 1
    own[OWN_TOTAL] += value
    own[MEAN] = own[MINIMAX] = own[OWN_TOTAL] / own[OWN_COUNT]


@inlined
def set_edge(edges: Singles, edge: int, value: float, prior: float) -> None:
    edges[VISITS, edge], edges[PRIOR, edge] = 0, prior
    edges[MEAN, edge] = edges[MINIMAX, edge] = value


@inlined
def read_child(tree: Tree, statistics: Statistics, node: int, edge: int) -> None:
    """Copy a child's values to an edge. They include what it learnt through other parents."""
    graph, edges, child, mover = (
        tree.graph,
        statistics.edges,
        tree.graph.child[edge],
        tree.graph.mover[node],
    )
    if is_solved(graph, child):
        edges[MEAN, edge] = edges[MINIMAX, edge] = for_mover(graph.lower[child], mover)
        edges[PRIOR, edge] = 0
        if mover != CHANCE and not edges[MEAN, edge]:
            edges[VISITS, edge] = 0  # Nobody will play it, so it must not drag the mean down.
    elif statistics.stage[child] >= VALUED:
        edges[MEAN, edge] = for_mover(statistics.nodes[child, MEAN], mover)
        edges[MINIMAX, edge] = for_mover(statistics.nodes[child, MINIMAX], mover)


@inlined
def read_solved_children(tree: Tree, statistics: Statistics, node: int) -> None:
    for edge in edges_of(tree.graph, node):
        child = tree.graph.child[edge]
        if child != UNPLAYED and is_solved(tree.graph, child):
            read_child(tree, statistics, node, edge)


@inlined
def revalue(tree: Tree, statistics: Statistics, node: int, knows_all: bool) -> None:
    """Recompute a node's two values from its edges'.

    Without `knows_all`, an edge that has no visits has no value yet, and is left out. No move
    counts for less than the mover has proved.
    """
    graph, edges, own, mover = (
        tree.graph,
        statistics.edges,
        statistics.nodes[node],
        tree.graph.mover[node],
    )
    first = graph.first[node]
    visits, means, minimaxes = edges[VISITS, first:], edges[MEAN, first:], edges[MINIMAX, first:]
    weights = total = minimax = np.float32(0)
    if mover == CHANCE:
        for index in range(graph.degree[node]):
            chance = np.float32(graph.chance[first + index] * (knows_all or visits[index] > 0))
            weights, total = weights + chance, total + chance * means[index]
            minimax += chance * minimaxes[index]
        if weights:
            own[MEAN], own[MINIMAX] = total / weights, minimax / weights
        return
    minimax = assured = np.float32(assured_value(graph, node))
    for index in range(graph.degree[node]):
        mean = max(means[index], assured)
        weights, total = weights + visits[index], total + visits[index] * mean
        minimax = max(minimax, minimaxes[index] * np.float32(knows_all | (visits[index] > 0)))
    total = weights - total if mover == 1 else total
    own[MEAN] = (own[OWN_TOTAL] + total) / (own[OWN_COUNT] + weights)
    own[MINIMAX] = for_mover(float(minimax), mover) if knows_all or weights else own[MEAN]


@inlined
def back_up_values(
    tree: Tree, statistics: Statistics, path: Indices, edges: Indices, depth: int, knows_all: bool
) -> None:
    for step in range(depth - 1, -1, -1):
        read_child(tree, statistics, path[step], edges[step])
        revalue(tree, statistics, path[step], knows_all)
