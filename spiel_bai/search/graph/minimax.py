"""A fixed graph of max, min and chance nodes, and the minimax of intervals on it."""

from typing import NamedTuple

import numpy as np

from spiel_bai.compiled.jit import (
    Codes,
    Flags,
    Floats,
    Indices,
    Words,
    compiled,
    inlined,
    subroutine,
)
from spiel_bai.compiled.references import by_reference

MAX, MIN, AVERAGE, SAMPLED, EXACT = range(5)
ROOT = 0

# The columns of a table of bounds.
LOWER, VALUE, UPPER = range(3)


@by_reference
class Graph(NamedTuple):
    """A graph in flat arrays, in which parents come before their children.

    The root is a MAX node, and its edge i is move i. A AVERAGE node is a chance node. A leaf is
    SAMPLED, or has an EXACT value.
    """

    kind: Codes
    exact: Floats
    """The value of each EXACT node."""
    first: Indices
    """A node's edges run from its entry to the next node's."""
    child: Indices
    chance: Floats
    first_parent: Indices
    parent: Indices
    sampled: Indices
    """The SAMPLED nodes."""


@by_reference
class Bounds(NamedTuple):
    """An interval and an estimate for every node, kept consistent as leaves change."""

    table: Floats
    queue: Indices
    queued: Flags


def new_graph(kind: Codes, exact: Floats, first: Indices, child: Indices, chance: Floats) -> Graph:
    first_parent = np.zeros(len(kind) + 1, np.int32)
    np.cumsum(np.bincount(child, minlength=len(kind)), out=first_parent[1:])
    sampled = np.flatnonzero(kind == SAMPLED).astype(np.int32)
    graph = Graph(kind, exact, first, child, chance, first_parent, np.empty_like(child), sampled)
    _list_parents(graph, first_parent.copy())
    return graph


@compiled
def _list_parents(graph: Graph, next_free: Indices) -> None:
    for node in range(len(graph.kind)):
        for edge in edges_of(graph, node):
            graph.parent[next_free[graph.child[edge]]] = node
            next_free[graph.child[edge]] += 1


def new_bounds(
    graph: Graph, lower: Floats | float, value: Floats | float, upper: Floats | float
) -> Bounds:
    """The bounds of every node, given those of the sampled leaves."""
    nodes = len(graph.kind)
    table = np.empty((nodes, 3))
    for column, leaves in enumerate((lower, value, upper)):
        table[:, column] = graph.exact
        table[graph.sampled, column] = leaves
    refresh_all(graph, table)
    return Bounds(table, np.empty(nodes, np.int32), np.zeros(nodes, np.bool_))


def node_values(graph: Graph, means: Floats) -> Floats:
    """The value of every node, given the means of the sampled leaves."""
    return new_bounds(graph, means, means, means).table[:, VALUE]


def children(graph: Graph, node: int) -> Indices:
    return graph.child[graph.first[node] : graph.first[node + 1]]


def move_nodes(graph: Graph) -> Indices:
    return graph.child[: graph.first[1]]


@inlined
def edges_of(graph: Graph, node: int) -> range:
    return range(graph.first[node], graph.first[node + 1])


@inlined
def move_count(graph: Graph) -> int:
    return int(graph.first[1])


@inlined
def replies_of(graph: Graph, move: int) -> range:
    """In a graph of two rounds, the edges to a move's leaves. The move may be a leaf itself."""
    node, start, stop = graph.child[move], move, move + 1
    if is_inner(graph, node):
        start, stop = graph.first[node], graph.first[node + 1]
    return range(start, stop)


@inlined
def is_inner(graph: Graph, node: int) -> bool:
    return bool(graph.kind[node] < SAMPLED)


@inlined
def refresh(graph: Graph, table: Floats, node: int) -> bool:
    """Recompute an inner node from its children. Returns whether it changed."""
    if graph.kind[node] == AVERAGE:
        lower = value = upper = 0.0
        for edge in edges_of(graph, node):
            child, chance = graph.child[edge], graph.chance[edge]
            lower += chance * table[child, LOWER]
            value += chance * table[child, VALUE]
            upper += chance * table[child, UPPER]
    else:
        sign = 1.0 if graph.kind[node] == MAX else -1.0
        lower = value = upper = -np.inf
        for edge in edges_of(graph, node):
            child = graph.child[edge]
            lower = max(lower, sign * table[child, LOWER])
            value = max(value, sign * table[child, VALUE])
            upper = max(upper, sign * table[child, UPPER])
        lower, value, upper = sign * lower, sign * value, sign * upper
    changed = (lower, value, upper) != (table[node, LOWER], table[node, VALUE], table[node, UPPER])
    table[node, LOWER], table[node, VALUE], table[node, UPPER] = lower, value, upper
    return changed


@compiled
def refresh_all(graph: Graph, table: Floats) -> None:
    for node in range(len(graph.kind) - 1, -1, -1):
        if is_inner(graph, node):
            refresh(graph, table, node)


@subroutine
def refresh_ancestors(graph: Graph, bounds: Bounds, leaf: int) -> int:
    """Carry a leaf's change up to the moves, as far as it changes anything.

    Returns how many nodes were recomputed. The root is left out: no rule reads it.
    """
    room = len(bounds.queue)
    head = tail = recomputed = 0
    node, changed = leaf, True
    while True:
        if changed:
            for link in range(graph.first_parent[node], graph.first_parent[node + 1]):
                parent = graph.parent[link]
                if parent != ROOT and not bounds.queued[parent]:
                    bounds.queued[parent] = True
                    bounds.queue[tail] = parent
                    tail = tail + 1 if tail + 1 < room else 0
        if head == tail:
            return recomputed
        node = bounds.queue[head]
        head = head + 1 if head + 1 < room else 0
        bounds.queued[node] = False
        changed = refresh(graph, bounds.table, node)
        recomputed += 1


def is_two_rounds(graph: Graph) -> bool:
    """Whether each move is a leaf, or a min node over leaves."""
    moves_are_plain = np.isin(graph.kind[move_nodes(graph)], (MIN, SAMPLED, EXACT)).all()
    return bool(moves_are_plain and (graph.kind[graph.child[graph.first[1] :]] >= SAMPLED).all())


def expected_line(graph: Graph, values: Floats, edge: int) -> list[int]:
    """The edges of best play by these values, from a move down to a leaf or a chance node."""
    line = [edge]
    while (kind := graph.kind[node := graph.child[line[-1]]]) in (MAX, MIN):
        options = values[children(graph, node)]
        line.append(
            int(graph.first[node] + (options.argmax() if kind == MAX else options.argmin()))
        )
    return line


def first_moves(graph: Graph) -> Words:
    """For each node, a move that leads to it."""
    moves = np.full(len(graph.kind), -1)
    _pass_moves_down(graph, moves)
    return moves


@compiled
def _pass_moves_down(graph: Graph, moves: Words) -> None:
    for node in range(len(graph.kind)):
        for edge in edges_of(graph, node):
            if moves[graph.child[edge]] < 0:
                moves[graph.child[edge]] = edge if edge < move_count(graph) else moves[node]


def graph_depth(graph: Graph) -> int:
    return _longest_path(graph, np.zeros(len(graph.kind), np.int32))


@compiled
def _longest_path(graph: Graph, heights: Indices) -> int:
    for node in range(len(graph.kind) - 1, -1, -1):
        for edge in edges_of(graph, node):
            heights[node] = max(heights[node], heights[graph.child[edge]] + 1)
    return int(heights[ROOT])
