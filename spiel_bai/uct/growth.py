"""The steps that every search on a growing graph shares."""

from typing import NamedTuple

import numpy as np

from spiel_bai.budget import Budget
from spiel_bai.compiled.callback import FAILED
from spiel_bai.compiled.jit import Indices, compiled, inlined
from spiel_bai.decision import Stop
from spiel_bai.graph.expansion import GLANCE
from spiel_bai.graph.proofs import NO_EDGE, proved_best_edge, settle
from spiel_bai.graph.states import (
    UNPLAYED,
    StateGraph,
    edges_of,
    follow,
    is_solved,
    open_node,
)
from spiel_bai.kernels.careful import pick_by_chance
from spiel_bai.kernels.interface import Rules

# How a compiled loop ends.
PAUSED, SOLVED, SPENT, HALTED = range(4)

LONGEST_PATH = 1024
_FASTEST = 4
"""How many times its typical rate a search is given room for."""


class Room(NamedTuple):
    nodes: int
    edges: int


def room_for(
    samples: float, moves: int, *, megabytes: float, node_bytes: int, edge_bytes: int
) -> Room:
    """Room for the graph of this many samples, in a game of about this many moves a turn."""
    edges_per_node = max(moves / 2, 4)
    fits = megabytes * 1e6 / (node_bytes + edges_per_node * edge_bytes)
    nodes = int(min(samples, fits)) + moves + GLANCE + 1
    return Room(nodes, int(nodes * edges_per_node))


def samples_in(budget: Budget, typical_rate: float) -> float:
    return min(budget.samples, _FASTEST * typical_rate * budget.seconds)


def new_path(depth: int | None) -> Indices:
    return np.zeros(min(depth or LONGEST_PATH, LONGEST_PATH) + 1, np.int32)


@inlined
def child_of(graph: StateGraph, rules: Rules, node: int, edge: int) -> int:
    """An edge's child, played now if need be; or FULL, or FAILED."""
    child = int(graph.child[edge])
    return follow(graph, rules, node, edge) if child == UNPLAYED else child


@inlined
def opened(graph: StateGraph, rules: Rules, node: int) -> int:
    """A node's number of edges, listed now if need be; or FULL, or FAILED."""
    return int(graph.degree[node]) or open_node(graph, rules, node)


@inlined
def play_all(graph: StateGraph, rules: Rules, node: int) -> int:
    """Play every move of a node, and see what that proves. Returns as `opened` does."""
    degree = opened(graph, rules, node)
    if degree > 0:
        for edge in edges_of(graph, node):
            if child_of(graph, rules, node, edge) == FAILED:
                return FAILED
        settle(graph, node)
    return degree


@compiled
def glance(graph: StateGraph, rules: Rules, root: int, depth: int) -> None:
    """Play every move, and in a small game every reply, so that no budget misses the obvious."""
    moves = play_all(graph, rules, root)
    if depth > 1 and 1 < moves * moves <= GLANCE:
        for edge in edges_of(graph, root):
            child = graph.child[edge]
            if child != UNPLAYED and not is_solved(graph, child):
                play_all(graph, rules, child)
        settle(graph, root)


@inlined
def chance_edge(graph: StateGraph, rules: Rules, node: int) -> int:
    first = int(graph.first[node])
    return first + pick_by_chance(rules.stream, graph.chance[first:], graph.degree[node])


@inlined
def settle_path(graph: StateGraph, path: Indices, length: int) -> None:
    """Carry a proof at the end of a path up it, as far as it changes anything."""
    for step in range(length - 2, -1, -1):
        if not settle(graph, path[step]) and not is_solved(graph, path[step]):
            return


@inlined
def proves_root(graph: StateGraph, path: Indices) -> bool:
    """Whether the path's first move is solved, and with that the root's best move is known."""
    return is_solved(graph, path[1]) and proved_best_edge(graph, path[0]) != NO_EDGE


def proved_stop(graph: StateGraph, root: int) -> Stop | None:
    """Why there is nothing to search, if that is so."""
    if graph.degree[root] <= 1:
        return "forced"
    return None if proved_best_edge(graph, root) == NO_EDGE else "solved"
