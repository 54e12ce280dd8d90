"""What `bai` knows of each node and edge of its graph."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spiel_bai.compiled.jit import Flags, Floats, Indices, inlined
from spiel_bai.graph.states import NODES, StateGraph, is_solved
from spiel_bai.kernels.interface import CHANCE, Rules

# The rows of `Tree.edges`.
TRIED, MEAN, SEEN, GAIN = range(4)
NODE_BYTES, EDGE_BYTES = 18, 24

CLOSED = 1e9
"""TRIED of an edge to a solved node: so many that neither a prior nor a bonus counts."""

Singles = NDArray[np.float32]


class Tree(NamedTuple):
    graph: StateGraph
    rules: Rules
    # For each node:
    visits: Floats
    total: Floats
    """Of its samples, for player 0."""
    primed: Flags
    """Whether its edges' statistics have been set up."""
    checked: Flags
    """Whether its moves have been tried out for an immediate win."""
    edges: Singles
    """For each edge and its mover: how often it was TRIED, and its child's MEAN; how often its
    action was SEEN at any later point, and the GAIN over the node's mean on those occasions."""
    scores: Singles
    path: Indices
    path_edges: Indices


def new_tree(graph: StateGraph, rules: Rules, path: Indices) -> Tree:
    nodes = len(graph.ply)
    return Tree(
        graph,
        rules,
        visits=np.zeros(nodes),
        total=np.zeros(nodes),
        primed=np.zeros(nodes, np.bool_),
        checked=np.zeros(nodes, np.bool_),
        edges=np.zeros((4, len(graph.child)), np.float32),
        scores=np.zeros(len(rules.actions), np.float32),
        path=path,
        path_edges=path.copy(),
    )


def forget_statistics(tree: Tree) -> None:
    for column in (tree.visits, tree.total, tree.primed, tree.checked):
        column[: tree.graph.sizes[NODES]] = 0


@inlined
def read_child(tree: Tree, node: int, edge: int) -> None:
    """Copy a child's value to an edge. That includes what it learnt through other parents."""
    graph, child, mover = tree.graph, tree.graph.child[edge], tree.graph.mover[node]
    if mover != CHANCE and is_solved(graph, child):
        value = 1 - graph.lower[child] if mover else graph.lower[child]
        # Below any estimate, so that a proved loss is never tried again.
        tree.edges[MEAN, edge], tree.edges[TRIED, edge] = value if value else -9.0, CLOSED
    elif tree.visits[child]:
        value = tree.total[child] / tree.visits[child]
        tree.edges[MEAN, edge] = 1 - value if mover else value
