"""The Decision of a search on a growing graph."""

import math
from typing import Any

import numpy as np

from spiel_bai.compiled.interface import CHANCE, TERMINAL
from spiel_bai.compiled.jit import Floats, Indices, Words, compiled
from spiel_bai.core.decision import Move
from spiel_bai.core.plays import Routes, twin_routes
from spiel_bai.search.confidence.fidelity import COUNT, TOTAL
from spiel_bai.search.graph.proofs import proved_best_edge
from spiel_bai.search.graph.states import NODES, UNPLAYED, UNUSED, StateGraph
from spiel_bai.search.tree.tree import Tree


def edge_slice(graph: StateGraph, node: int) -> slice:
    return slice(graph.first[node], graph.first[node] + graph.degree[node])


def children_of(graph: StateGraph, node: int) -> Indices:
    return graph.child[edge_slice(graph, node)]


def root_twins(graph: StateGraph, root: int) -> Routes | None:
    """Which of the root's moves lead to the same node, if any do."""
    actions, children = graph.action[edge_slice(graph, root)], children_of(graph, root)
    apart = np.where(children == UNPLAYED, -1 - np.arange(len(children)), children)
    return twin_routes(actions.tolist(), apart.tolist())


def proved_range(graph: StateGraph, root: int) -> tuple[Floats, Floats]:
    """What is proved of each move's value, for the mover."""
    children = children_of(graph, root)
    played = children != UNPLAYED
    lower = np.where(played, graph.lower[children], 0.0)
    upper = np.where(played, graph.upper[children], 1.0)
    return (1 - upper, 1 - lower) if graph.mover[root] == 1 else (lower, upper)


def means_and_counts(tree: Tree) -> tuple[Floats, Floats]:
    """Each move's mean for the mover, and its samples, with a column for each fidelity.

    A mean without samples is 1/2.
    """
    root = tree.path[0]
    results = tree.results[children_of(tree.graph, root)]
    counts = results[:, :, COUNT]
    means = (results[:, :, TOTAL] + 0.5 * (counts == 0)) / np.maximum(counts, 1)
    return 1 - means if tree.graph.mover[root] == 1 else means, counts


def noise_radius(tree: Tree, counts: Floats, delta: float) -> Floats:
    """Hoeffding's radius, as if a move's samples were independent. In a search they are not."""
    with np.errstate(divide="ignore"):
        return tree.space.rules.spread * np.sqrt(math.log(2 * len(counts) / delta) / (2 * counts))


def moves_of(
    graph: StateGraph, root: int, means: Floats, radii: Floats, samples: Words
) -> tuple[Move, ...]:
    """The root's moves, from their means for the mover, held within what is proved."""
    least, most = proved_range(graph, root)
    means = means.clip(least, most)  # First, so that only a solved move's bounds can meet.
    columns: tuple[Any, ...] = (
        graph.action[edge_slice(graph, root)],
        *(np.clip(means + shift, least, most) for shift in (0.0, -radii, radii)),
        samples,
    )
    return tuple(Move(*row) for row in zip(*(column.tolist() for column in columns), strict=True))


def line_from(graph: StateGraph, edge: int, samples: Floats) -> tuple[int, ...]:
    """The most visited line of play from an edge, down to a chance node or a leaf.

    `samples` has a row for each node, and a column for each fidelity.
    """
    line = [int(graph.action[edge])]
    while (node := graph.child[edge]) != UNPLAYED and graph.mover[node] not in (CHANCE, TERMINAL):
        if not graph.degree[node]:
            break
        below = children_of(graph, node)
        visits = samples[below].sum(axis=1) * (below != UNPLAYED)
        if graph.lower[node] == graph.upper[node]:
            edge = proved_best_edge(graph, int(node))
        elif visits.max() > 1:
            edge = graph.first[node] + visits.argmax()
        else:
            break
        line.append(int(graph.action[edge]))
    return tuple(line)


@compiled
def shape_of(graph: StateGraph, first_new: int, root: int) -> tuple[int, int, int]:
    """Count the nodes from `first_new` on, and the leaves among them; and give their depth."""
    nodes = leaves = deepest = 0
    for node in range(first_new, graph.sizes[NODES]):
        if graph.degree[node] != UNUSED:
            nodes, leaves = nodes + 1, leaves + (graph.degree[node] == 0)
            deepest = max(deepest, graph.ply[node] - graph.ply[root])
    return nodes, leaves, deepest
