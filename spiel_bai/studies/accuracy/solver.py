"""Settles which moves of a position are right under perfect play, if that takes little work."""

import math

import pyspiel

from spiel_bai.adapters.scale import Scale
from spiel_bai.adapters.support import has_dice, is_two_player_zero_sum
from spiel_bai.bots.bai import BAIBot
from spiel_bai.bots.depth import expand_within
from spiel_bai.bots.game_options import GameOptions, simulator_for
from spiel_bai.core.decision import chosen_move, is_proved
from spiel_bai.studies.accuracy.cases import Bounds, best_scored, right_moves
from spiel_bai.studies.complexity.frontiers import new_expansion
from spiel_bai.values.choice import NONE

_SECONDS, _LEAST_WORK, _MOST_WORK = 0.05, 2_000, 40_000
"""The time for a position becomes a count at the game's typical rate, so that a seed repeats."""
_MOVES_A_SAMPLE = 5
_DEEPEST = 300
_SAMPLES_A_SEARCH = 10
"""What a search is charged at least, so that an endless line of forced moves ends."""


def is_easy(state: pyspiel.State) -> bool:
    """Whether two plies prove a move best."""
    simulator, expansion = new_expansion(state, 0)
    expand_within(expansion, _LEAST_WORK, 2, math.inf)
    simulator.raise_failure()
    return expansion.best_edge() is not None


class Solver:
    def __init__(self, game: pyspiel.Game, tolerance: float, seed: int) -> None:
        self._tolerance, self._scale = tolerance, Scale(game)
        self._has_refutations = is_two_player_zero_sum(game) and not has_dice(game)
        self.bot = BAIBot(game, seed=seed, value=NONE)
        self.rate = simulator_for(game, GameOptions()).can.typical_rate
        self._work = int(min(max(_SECONDS * self.rate, _LEAST_WORK), _MOST_WORK))
        self._left = 0

    def right_moves(self, state: pyspiel.State) -> frozenset[int] | None:
        """None if the work does not settle it."""
        return self._by_proof_search(state) if self._has_refutations else self._by_expanding(state)

    def _by_proof_search(self, state: pyspiel.State) -> frozenset[int] | None:
        """Without dice, one good reply proves a move bad, and `bai` is quick to find it."""
        values, self._left = {}, self._work
        for action in state.legal_actions():
            if (value := self._value(state.child(action))) is None:
                return None
            values[action] = 1 - value if state.current_player() else value
        return best_scored(values, self._tolerance)

    def _value(self, state: pyspiel.State) -> float | None:
        """Player 0's. A move may be proved best before its value is known: then play it."""
        while not state.is_terminal():
            if self._left <= 0 or not state.legal_actions():
                return None
            decision = self.bot.search(state, samples=self._left)
            self._left -= max(decision.samples, _SAMPLES_A_SEARCH)
            if not is_proved(decision):
                return None
            if (move := chosen_move(decision)).lower == move.upper:
                own = move.value - self._scale.offset
                return 1 - own if state.current_player() else own
            state.apply_action(decision.action)
        return self._scale.value_of(state)

    def _by_expanding(self, state: pyspiel.State) -> frozenset[int] | None:
        """With dice every outcome counts. Each ply tightens the bounds, even in an endless game."""
        simulator, expansion = new_expansion(state, 0)
        moves, routes, right = expansion.edges, simulator.routes(state), None
        while right is None and expansion.depth < _DEEPEST and not expansion.is_complete:
            has_grown = expansion.deepen(_MOVES_A_SAMPLE * self._work, or_fail=True)
            simulator.raise_failure()
            if not has_grown:
                return None
            graph = expansion.states
            children = graph.child[:moves].tolist()
            bounds: Bounds = {node: (graph.lower[node], graph.upper[node]) for node in children}
            if simulator.root_mover(state):
                bounds = {node: (1 - upper, 1 - lower) for node, (lower, upper) in bounds.items()}
            right = right_moves(bounds, self._tolerance)
        if right is None:
            return None
        ids = graph.action[:moves].tolist()
        chosen = frozenset(each for each, node in zip(ids, children, strict=True) if node in right)
        if routes is None:
            return chosen
        return frozenset(a for a, plays in routes.plays.items() if not chosen.isdisjoint(plays))
