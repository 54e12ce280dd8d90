"""What a growing search knows of its graph, and how much room that needs."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from spiel_bai.compiled.interface import Workspace
from spiel_bai.compiled.jit import Floats, Indices, Words
from spiel_bai.compiled.locks import lone_words
from spiel_bai.compiled.pages import lazy_zeros
from spiel_bai.compiled.references import by_reference
from spiel_bai.core.budget import Budget
from spiel_bai.search.graph.expansion import ROOT_EXPANSION
from spiel_bai.search.graph.states import StateGraph

FIDELITY_BYTES = 16
"""The memory that a node's results take for each fidelity."""
_FASTEST = 4
"""A timed search gets room for this many times the samples that its typical rate would give."""
_FEW_MOVES = 12
"""Room is planned for at least this many moves a node: a root in check, say, has unusually few."""


@by_reference
class Tree(NamedTuple):
    graph: StateGraph
    space: Workspace
    results: Floats
    """For each node and fidelity, the COUNT of samples and their TOTAL for player 0."""
    path: Indices
    """The nodes of the latest descent, from the root."""
    path_edges: Indices
    move_samples: Words
    """The samples that this search has taken for each move."""
    samples: Words
    """Their sum, in an array of one."""
    called_off: Words
    """A flag, in an array of one, that makes all threads return."""
    claimed: Words
    """The sizes of the whole graph. A thread's `graph.sizes` are those of its own room."""
    backs_up_bounds: bool
    """Whether a proof is carried up even where it leaves a node unsolved."""
    closes_terminals: bool
    """Whether each terminal node is sampled once and then closed, as a black box needs.

    A proved best move then does not stop the search. See section 4.4 of the MF-UCT thesis.
    """


def new_tree(
    graph: StateGraph,
    space: Workspace,
    *,
    moves: int,
    depth: int,
    fidelities: int = 1,
    backs_up_bounds: bool = False,
    closes_terminals: bool = False,
) -> Tree:
    """A tree rooted at node 0, which has `moves` moves. A path may be `depth` plies long."""
    path = np.zeros(depth + 1, np.int32)
    results = lazy_zeros((len(graph.ply), fidelities, 2))
    counters = np.zeros(moves, np.int64), np.zeros(1, np.int64)
    shared = lone_words(1), graph.sizes
    return Tree(
        graph,
        space,
        results,
        path,
        path.copy(),
        *counters,
        *shared,
        backs_up_bounds,
        closes_terminals,
    )


def rooted_at(tree: Tree, root: int, moves: int) -> Tree:
    """The same tree, for a new search."""
    tree.path[0], tree.samples[0] = root, 0
    return tree._replace(move_samples=np.zeros(moves, np.int64))


class Layout(NamedTuple):
    """The statistics that a search keeps beside the tree's."""

    new: Callable[[Tree], Any]
    forget: Callable[[Tree, Any], None]
    node_bytes: int
    edge_bytes: int
    opens_leaves: bool
    """Whether it lists the moves of every node."""

    def planned_moves(self, moves: int) -> int:
        """What to give `room_for`, in a game of about this many moves a turn."""
        return 3 * max(moves, _FEW_MOVES) if self.opens_leaves else moves


class Room(NamedTuple):
    nodes: int
    edges: int


def room_for(
    samples: float, moves: int, *, megabytes: float, node_bytes: int, edge_bytes: int
) -> Room:
    """Room for the graph of this many samples, in a game of about this many moves a turn."""
    edges_per_node = max(moves / 2, 4)
    fits = megabytes * 1e6 / (node_bytes + edges_per_node * edge_bytes)
    nodes = int(min(samples, fits)) + moves + ROOT_EXPANSION + 1
    return Room(nodes, int(nodes * edges_per_node))


def samples_in(budget: Budget, typical_rate: float) -> float:
    """A generous estimate of the samples that this budget allows."""
    return min(budget.samples, _FASTEST * typical_rate * budget.seconds)
