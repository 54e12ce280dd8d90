"""The default bot."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyspiel

from spiel_bai.adapters.hosted import HostedSimulator
from spiel_bai.bots.searching import GrowthOptions, SearchingBot
from spiel_bai.budget import Budget, Search
from spiel_bai.graph.states import EDGES, NODES, UNPLAYED, new_state_graph, restart
from spiel_bai.kernels.interface import CAREFUL, FIRST_EVALUATOR, POOLED, UNIFORM
from spiel_bai.uct import tree as trees
from spiel_bai.uct.bai import Pace, Turn
from spiel_bai.uct.bai_search import BAISearch, SettlingOptions
from spiel_bai.uct.growth import Room, new_path, room_for, samples_in
from spiel_bai.uct.report import children_of, edge_slice

_MOVES_KEPT = 8
"""The graph has room for about this many searches. When it is nearly full, it starts afresh."""
_PLENTY = 100_000
"""With this many samples, time is what the user will notice."""
_KERNEL_BATCH = 4
_CALL_SECONDS, _LARGEST_POOL = 40e-6, 8
"""Rollouts are pooled until they take about this long, to outweigh the call to Python."""


@dataclass(frozen=True, kw_only=True)
class BAIOptions(SettlingOptions, GrowthOptions):
    pass


class BAIBot(SearchingBot):
    """The default and strongest bot: it grows its graph, and proves what it can."""

    _name = "bai"
    _Options = BAIOptions
    _unpicklable = (*SearchingBot._unpicklable, "_tree")
    _tree: trees.Tree | None = None
    _history: list[int] | None = None
    """Of the last root, while its graph may be used again."""
    _root = 0
    _evidence: Any = (0.0, 0.0, 0.0)

    def restart(self) -> None:
        self._history = None

    def restart_at(self, state: pyspiel.State) -> None:
        self.restart()

    def _kept(self) -> dict[str, Any]:
        self.restart()  # A copy has no graph, so this bot drops its own, and the two play alike.
        return super()._kept()

    def _bind(self, game: pyspiel.Game) -> None:
        self._tree = self._history = None
        super()._bind(game)

    def _begin(self, state: pyspiel.State, budget: Budget) -> Search:
        moves, pace = len(state.legal_actions()), self._pace(budget)
        samples = samples_in(budget, self._simulator.typical_rate)
        tree, known = self._tree_at(state, samples / pace.opens_after, moves)
        self._evidence = np.array(self._evidence)
        tally = np.array([0, budget.samples, 0], np.int64)
        turn = Turn(self._root, pace, self._evidence, tally, np.zeros(moves, np.int64))
        return BAISearch(tree, turn, self._options, budget, known)

    def _pace(self, budget: Budget) -> Pace:
        """Against a count of samples, a node for each is strongest. Against a clock, fewer are."""
        simulator = self._simulator
        policy = CAREFUL if simulator.rules.has_careful_policy else UNIFORM
        thorough = Pace(policy, batch=1, opens_after=1, useless_record=0.045, win_worth=25)
        if self._evaluators():
            return thorough._replace(policy=FIRST_EVALUATOR)
        if budget.samples <= min(samples_in(budget, simulator.typical_rate), _PLENTY - 1):
            return thorough
        if simulator.is_compiled:
            return thorough._replace(batch=_KERNEL_BATCH, opens_after=_KERNEL_BATCH)
        # Only a clock may bring timings in: a count of samples must repeat exactly.
        if (
            budget.seconds == math.inf
            or not isinstance(simulator, HostedSimulator)
            or not simulator.pools
        ):
            return thorough
        batch = min(1 + int(_CALL_SECONDS / simulator.rollout_seconds), _LARGEST_POOL)
        useless = 0.06 if simulator.alternates else math.inf
        return Pace(
            POOLED, batch, opens_after=min(batch + 1, 3), useless_record=useless, win_worth=10
        )

    def _room(self, nodes: float, moves: int) -> Room:
        node_bytes = self._simulator.node_bytes + trees.NODE_BYTES
        memory = self._options.memory
        return room_for(
            nodes, moves, megabytes=memory, node_bytes=node_bytes, edge_bytes=trees.EDGE_BYTES
        )

    def _tree_at(self, state: pyspiel.State, nodes: float, moves: int) -> tuple[trees.Tree, int]:
        """The tree, with `_root` at this state, and how many of its nodes are from before."""
        tree, history, need = self._tree, state.history(), self._room(nodes, moves)
        root = None if tree is None else self._descendant(tree, state, history)
        self._history = history
        if tree is not None and root is not None and _has_room(tree, need):
            self._root = root
            return tree, int(tree.graph.sizes[NODES])
        self._root, position, mover = 0, self._simulator.enter(state), state.current_player()
        if tree is None or len(tree.graph.ply) < need.nodes or len(tree.graph.child) < need.edges:
            tree = self._tree = None
            room = self._room(_MOVES_KEPT * max(nodes, moves), moves)
            graph = new_state_graph(
                position, mover, merges=self._simulator.merges, **room._asdict()
            )
            tree = self._tree = trees.new_tree(
                graph, self._simulator.rules, new_path(self._options.depth)
            )
        else:
            trees.forget_statistics(tree)
            restart(tree.graph, position, mover)
        return tree, 0

    def _descendant(self, tree: trees.Tree, state: pyspiel.State, history: list[int]) -> int | None:
        """The node of this state, if the last search reached it."""
        if self._history is None or history[: len(self._history)] != self._history:
            return None
        graph, node = tree.graph, self._root
        for action in history[len(self._history) :]:
            matches = children_of(graph, node)[graph.action[edge_slice(graph, node)] == action]
            if not len(matches) or matches[0] == UNPLAYED:
                return None
            node = int(matches[0])
        is_later = node != self._root
        return (
            node if is_later and self._simulator.stands_for(graph.position[node], state) else None
        )


def _has_room(tree: trees.Tree, need: Room) -> bool:
    """Whether what is free would do for a search, or is at least half of all there is."""
    graph = tree.graph
    sizes = (
        (len(graph.ply), graph.sizes[NODES], need.nodes),
        (len(graph.child), graph.sizes[EDGES], need.edges),
    )
    return all(
        room - used >= min(wanted, max(room / 2, len(tree.scores) + 200))
        for room, used, wanted in sizes
    )
