"""The tree that `bai` keeps from one move to the next."""

from typing import Any

import pyspiel

from spiel_bai.adapters.simulator import Simulator
from spiel_bai.bots.game_options import GrowthOptions
from spiel_bai.search.graph.expansion import ROOT_EXPANSION
from spiel_bai.search.graph.states import EDGES, NODES, UNPLAYED, new_state_graph, restart
from spiel_bai.search.tree.report import children_of, edge_slice
from spiel_bai.search.tree.tree import Layout, Room, Tree, new_tree, room_for, rooted_at

_SEARCHES_KEPT = 8
"""The graph has room for about this many searches. When it is nearly full, it starts afresh."""


class KeptTree:
    def __init__(
        self, simulator: Simulator, options: GrowthOptions, layout: Layout, *, backs_up_bounds: bool
    ) -> None:
        self._backs_up_bounds = backs_up_bounds
        self._simulator, self._options, self._layout = simulator, options, layout
        self._tree: Tree | None = None
        self._history: list[int] | None = None
        """The actions that led to the last root, or None if its graph may not be used again."""
        self._statistics: Any = None

    def forget(self) -> None:
        self._history = None

    def move_to(self, state: pyspiel.State, nodes: float) -> tuple[Tree, Any, int]:
        """Put the root at this state, with room for this many nodes more.

        Returns the tree, its statistics, and how many of its nodes are from earlier searches.
        """
        tree, history, moves = self._tree, state.history(), self._simulator.branching(state)
        need, mover = self._room(nodes, moves), self._simulator.root_mover(state)
        root = None if tree is None else self._descendant(tree, state, history)
        self._history, statistics = history, self._statistics
        if tree is not None and statistics is not None:
            if root is not None and _has_room(tree, need):
                return rooted_at(tree, root, moves), statistics, int(tree.graph.sizes[NODES])
            if len(tree.graph.ply) >= need.nodes and len(tree.graph.child) >= need.edges:
                self._layout.forget(tree, statistics)
                restart(tree.graph, self._simulator.enter(state), mover)
                return rooted_at(tree, 0, moves), statistics, 0
        tree = statistics = self._tree = self._statistics = None  # Frees the old ones first.
        simulator, room = self._simulator, self._room(_SEARCHES_KEPT * max(nodes, moves), moves)
        position = simulator.enter(state)
        graph = new_state_graph(position, mover, merges=simulator.can.merges, **room._asdict())
        self._tree = new_tree(
            graph,
            simulator.workspace,
            moves=moves,
            depth=self._options.longest_path,
            backs_up_bounds=self._backs_up_bounds,
        )
        self._statistics = self._layout.new(self._tree)
        return self._tree, self._statistics, 0

    def _room(self, nodes: float, moves: int) -> Room:
        sizes = {
            "node_bytes": self._simulator.can.node_bytes + self._layout.node_bytes,
            "edge_bytes": self._layout.edge_bytes,
        }
        moves = self._layout.planned_moves(max(moves, self._simulator.can.typical_moves))
        return room_for(nodes, moves, megabytes=self._options.memory, **sizes)

    def _descendant(self, tree: Tree, state: pyspiel.State, history: list[int]) -> int | None:
        """The node of this state, if the last search reached it."""
        last = self._history
        if last is None or len(history) <= len(last) or history[: len(last)] != last:
            return None
        graph, node = tree.graph, int(tree.path[0])
        for action in history[len(last) :]:
            matches = children_of(graph, node)[graph.action[edge_slice(graph, node)] == action]
            if not len(matches) or matches[0] == UNPLAYED:
                return None
            node = int(matches[0])
        return node if self._simulator.stands_for(graph.position[node], state) else None


def _has_room(tree: Tree, need: Room) -> bool:
    """Whether the free room is enough for a search, or is half of the graph and fits the root."""
    graph, for_root = tree.graph, len(tree.space.actions) + 2 * ROOT_EXPANSION
    sizes = (
        (len(graph.ply), graph.sizes[NODES], need.nodes),
        (len(graph.child), graph.sizes[EDGES], need.edges),
    )
    return all(room - used >= min(wanted, max(room / 2, for_root)) for room, used, wanted in sizes)
