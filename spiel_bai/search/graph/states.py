"""The graph of a game's states, which grows as a search asks and merges transpositions.

A node is a position at a ply. Nodes merge only within a ply, so the graph has no cycle whatever
the game's key does, and merging never changes a value.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spiel_bai.compiled.callback import FAILED
from spiel_bai.compiled.interface import (
    CHANCE,
    SEALED,
    TERMINAL,
    Workspace,
    copy_position,
    list_actions,
    play_action,
)
from spiel_bai.compiled.jit import Codes, Floats, Indices, Words, compiled, inlined
from spiel_bai.compiled.locks import begin_reads, finish_writes
from spiel_bai.compiled.pages import lazy_zeros
from spiel_bai.compiled.references import by_reference
from spiel_bai.compiled.rng import mixed

NODES, EDGES, NODE_LIMIT, EDGE_LIMIT = range(4)
UNPLAYED = 0
"""The child of an edge not yet followed. Node 0 is the first root, and so nobody's child."""
FULL = -2
UNUSED = -1
"""The degree of a node's slot that a thread has claimed and not yet filled."""
NODE_BYTES = 46
"""The memory that a node takes, without its position but with its share of the hash table."""


@by_reference
class StateGraph(NamedTuple):
    sizes: Words
    """How many NODES and EDGES are in use, and the NODE_LIMIT and EDGE_LIMIT on adding more."""
    merges: bool
    table: Indices
    """The transposition table, by open addressing. Empty slots are UNPLAYED."""
    # For each node:
    position: Words
    ply: Indices
    mover: Codes
    lower: Floats
    upper: Floats
    """`lower` and `upper` are the bounds on player 0's value that finished games prove."""
    distance: Indices
    """Plies to the end of the game, once the bounds have met."""
    first: Indices
    degree: Indices
    """The number of its edges, which begin at `first`. It is 0 until the node is opened."""
    locks: Codes
    """Held to add a node's edges or children, or to change what is proved of it."""
    # For each edge:
    action: Indices
    child: Indices
    chance: Floats


def new_state_graph(root: Words, mover: int, *, merges: bool, nodes: int, edges: int) -> StateGraph:
    """A graph of one node, with room for this many nodes and edges."""
    graph = _allocate(len(root), merges, nodes, edges)
    restart(graph, root, mover)
    return graph


def restart(graph: StateGraph, root: Words, mover: int) -> None:
    """Forget every node, and begin again from `root`."""
    if graph.sizes[NODES]:
        graph.table.fill(UNPLAYED)
    graph.sizes[:NODE_LIMIT] = 1, 0
    graph.position[0], graph.mover[0], graph.degree[0] = root, mover, 0
    graph.lower[0], graph.upper[0] = 0.0, 1.0


def enlarged(graph: StateGraph, nodes: int, edges: int) -> StateGraph:
    """A copy with room for this many nodes and edges."""
    larger = _allocate(graph.position.shape[1], graph.merges, nodes, edges)
    for name in StateGraph._fields:
        if name not in ("merges", "table"):
            old: NDArray[Any] = getattr(graph, name)
            if old.any():  # Pages that are never written take no memory.
                getattr(larger, name)[: len(old)] = old
    larger.sizes[NODE_LIMIT:] = nodes, edges
    fill_table(larger)
    return larger


def _allocate(width: int, merges: bool, nodes: int, edges: int) -> StateGraph:
    slots = 1 << (3 * nodes // 2).bit_length() if merges else 1
    return StateGraph(
        sizes=np.array([0, 0, nodes, edges], np.int64),
        merges=merges,
        table=lazy_zeros((slots,), np.int32),
        position=lazy_zeros((nodes, width), np.int64),
        ply=lazy_zeros((nodes,), np.int32),
        mover=lazy_zeros((nodes,), np.int8),
        lower=lazy_zeros((nodes,)),
        upper=lazy_zeros((nodes,)),
        distance=lazy_zeros((nodes,), np.int32),
        first=lazy_zeros((nodes,), np.int32),
        degree=lazy_zeros((nodes,), np.int32),
        locks=lazy_zeros((nodes,), np.int8),
        action=lazy_zeros((edges,), np.int32),
        child=lazy_zeros((edges,), np.int32),
        chance=lazy_zeros((edges,)),
    )


@compiled
def fill_table(graph: StateGraph) -> None:
    if graph.merges:
        for node in range(1, graph.sizes[NODES]):
            graph.table[_look_up(graph, node)[0]] = node


@inlined
def _is_twin(graph: StateGraph, node: int, other: int) -> bool:
    difference = graph.ply[node] ^ graph.ply[other]
    for word in range(graph.position.shape[1]):
        difference |= graph.position[node, word] ^ graph.position[other, word]
    return bool(difference == 0)


@inlined
def _look_up(graph: StateGraph, node: int) -> tuple[int, int]:
    """This node's slot in the table, and the node of equal position and ply there, or UNPLAYED."""
    code = mixed(graph.ply[node])
    for word in range(graph.position.shape[1]):
        code = mixed(code ^ graph.position[node, word])
    last = len(graph.table) - 1
    slot = code & last
    while True:
        other = int(graph.table[slot])
        begin_reads()
        if other == UNPLAYED or _is_twin(graph, node, other):
            return slot, other
        slot = (slot + 1) & last


@inlined
def edges_of(graph: StateGraph, node: int) -> range:
    return range(graph.first[node], graph.first[node] + graph.degree[node])


@inlined
def is_solved(graph: StateGraph, node: int) -> bool:
    return bool(graph.lower[node] == graph.upper[node])


@inlined
def open_node(graph: StateGraph, space: Workspace, node: int) -> int:
    """Give a live node its edges, if it has none yet. Returns how many, or FULL, or FAILED.

    A live state with no legal move becomes a finished, tied game.
    """
    if graph.degree[node]:
        return int(graph.degree[node])
    count = list_actions(space, graph.position[node], space.actions)
    first = graph.sizes[EDGES]
    if count == FAILED:
        return FAILED
    if count == SEALED or first + count > graph.sizes[EDGE_LIMIT]:
        return FULL
    if count == 0:
        graph.mover[node] = TERMINAL
        graph.lower[node] = graph.upper[node] = 0.5
    for index in range(count):
        graph.action[first + index] = space.actions[index]
        graph.child[first + index] = UNPLAYED
        if graph.mover[node] == CHANCE:
            graph.chance[first + index] = space.chances[index]
    graph.first[node] = first
    finish_writes()
    graph.degree[node] = count
    graph.sizes[EDGES] += count
    return count


@inlined
def follow(graph: StateGraph, space: Workspace, parent: int, edge: int) -> int:
    """An edge's child, which is made or merged if the edge is unplayed; or FULL, or FAILED."""
    if graph.child[edge] != UNPLAYED:
        return int(graph.child[edge])
    node = int(graph.sizes[NODES])
    if node == graph.sizes[NODE_LIMIT]:
        return FULL
    copy_position(graph.position[parent], graph.position[node])
    mover = play_action(space, graph.position[node], graph.action[edge])
    if mover == FAILED:
        return FAILED
    graph.ply[node] = graph.ply[parent] + 1
    slot = 0
    if graph.merges:
        slot, twin = _look_up(graph, node)
        if twin != UNPLAYED:
            graph.child[edge] = twin
            return twin
    graph.mover[node], graph.degree[node], graph.distance[node] = mover, 0, 0
    graph.lower[node] = space.outcome[0] if mover == TERMINAL else 0.0
    graph.upper[node] = space.outcome[0] if mover == TERMINAL else 1.0
    finish_writes()
    if graph.merges:
        graph.table[slot] = node  # If another thread takes this slot too, only merges are lost.
    graph.child[edge] = node
    graph.sizes[NODES] += 1
    return node
