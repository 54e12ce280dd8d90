"""What `bai` keeps for each edge and node, beside the tree's own counts."""

from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.interface import CHANCE
from spiel_bai.compiled.jit import Flags, Singles, inlined
from spiel_bai.compiled.pages import lazy_zeros
from spiel_bai.compiled.references import by_reference
from spiel_bai.search.confidence.fidelity import COUNT, TOTAL
from spiel_bai.search.graph.states import NODES, is_solved
from spiel_bai.search.tree.tree import FIDELITY_BYTES, Layout, Tree

# The rows of `Statistics.edges`, all for the edge's mover.
VISITS, MEAN, AMAF_VISITS, AMAF_ADVANTAGE = range(4)

SOLVED_VISITS = 1e9
"""The VISITS of an edge to a solved node: so many that neither a prior nor a bonus counts."""


@by_reference
class Statistics(NamedTuple):
    edges: Singles
    """Four rows, with a column for each edge.

    VISITS is how often the edge was taken, and MEAN its child's mean. AMAF_VISITS is how often its
    action was played then or later, and AMAF_ADVANTAGE the sum of those samples' advantages over
    the node's mean.
    """
    is_expanded: Flags
    """For each node, whether its edges' statistics have been set up."""
    is_checked: Flags
    """For each node, whether its moves have been searched for an immediate win."""


def _new_statistics(tree: Tree) -> Statistics:
    nodes, edges = len(tree.graph.ply), len(tree.graph.child)
    return Statistics(
        lazy_zeros((4, edges), np.float32), lazy_zeros((nodes,), bool), lazy_zeros((nodes,), bool)
    )


def _forget(tree: Tree, statistics: Statistics) -> None:
    for column in (tree.results, statistics.is_expanded, statistics.is_checked):
        column[: tree.graph.sizes[NODES]] = 0


LAYOUT = Layout(_new_statistics, _forget, FIDELITY_BYTES + 2, edge_bytes=24, opens_leaves=False)


@inlined
def visits(tree: Tree, node: int) -> float:
    """The samples that have passed through a node. `bai` has only one fidelity."""
    return float(tree.results[node, 0, COUNT])


@inlined
def shrunk_mean(tree: Tree, node: int, prior: float, prior_count: float) -> float:
    """A node's mean for player 0, as if it also had so many samples of the prior."""
    total, count = tree.results[node, 0, TOTAL], tree.results[node, 0, COUNT]
    return float((total + prior_count * prior) / (count + prior_count))


@inlined
def cautious_mean(tree: Tree, node: int, prior_count: float) -> float:
    """Shrunk towards 1/2, which counts for less beside samples that vary little."""
    return shrunk_mean(tree, node, 0.5, prior_count * tree.space.rules.spread**2)


@inlined
def read_child(tree: Tree, edges: Singles, node: int, edge: int) -> None:
    """Copy a child's value to an edge. That includes what it learnt through other parents."""
    graph, child, mover = tree.graph, tree.graph.child[edge], tree.graph.mover[node]
    if mover != CHANCE and is_solved(graph, child):
        value = 1 - graph.lower[child] if mover == 1 else graph.lower[child]
        edges[MEAN, edge], edges[VISITS, edge] = value, SOLVED_VISITS
    elif tree.results[child, 0, COUNT]:
        value = tree.results[child, 0, TOTAL] / tree.results[child, 0, COUNT]
        edges[MEAN, edge] = 1 - value if mover == 1 else value
