"""States and users' evaluators, as OpenSpiel's Python MCTS needs them."""

from collections.abc import Sequence

import pyspiel
from open_spiel.python.algorithms import mcts

from spiel_bai.adapters.evaluators import Source
from spiel_bai.adapters.game_checks import chance_outcomes, checked_returns
from spiel_bai.adapters.scale import Scale
from spiel_bai.adapters.support import action_lister


class DrawnWhenStuck:
    """A state for OpenSpiel's Python MCTS, which fails on a live state with no legal move."""

    def __init__(self, state: pyspiel.State) -> None:
        self.state, self._actions_of = state, action_lister(state.get_game())
        self.apply_action = state.apply_action
        self.current_player, self.is_chance_node = state.current_player, state.is_chance_node
        self._actions: tuple[int, list[int]] = -1, []

    def clone(self) -> "DrawnWhenStuck":
        state = self.state  # By name, so that a fault's diagnosis finds it in the traceback.
        return DrawnWhenStuck(state.clone())

    def legal_actions(self, player: int | None = None) -> list[int]:
        """Listed once a ply, so that looking for a dead end does not slow the search."""
        if self._actions[0] != self.state.move_number():
            self._actions = self.state.move_number(), self._actions_of(self.state)
        return self._actions[1]

    def chance_outcomes(self) -> list[tuple[int, float]]:
        return list(zip(*chance_outcomes(self.state), strict=True))

    def is_terminal(self) -> bool:
        return bool(self.state.is_terminal()) or not self.legal_actions()

    def returns(self) -> list[float]:
        if self.state.is_terminal():
            return checked_returns(self.state)
        game = self.state.get_game()
        seats: int = game.num_players()
        return seats * [(game.utility_sum() or 0.0) / seats]


class MCTSEvaluator(mcts.Evaluator):  # type: ignore[misc]
    """A user's evaluator or network, with the same checks as in the other bots."""

    def __init__(self, source: Source, game: pyspiel.Game) -> None:
        self._source, self._scale = source, Scale(game)
        self._priors: dict[tuple[int, ...], Sequence[float]] = {}
        """Kept by history, since MCTS asks for a node's priors one visit after its value."""

    def evaluate(self, wrapped: DrawnWhenStuck) -> list[float]:
        (answer,) = self._source.answers([wrapped.state], priors=True)
        self._priors[tuple(wrapped.state.history())] = answer.priors
        return self._scale.utilities(answer.value)

    def prior(self, wrapped: DrawnWhenStuck) -> list[tuple[int, float]]:
        if wrapped.is_chance_node():
            return wrapped.chance_outcomes()
        actions, priors = (
            wrapped.legal_actions(),
            self._priors.pop(tuple(wrapped.state.history()), ()),
        )
        return list(zip(actions, priors or [1 / len(actions)] * len(actions), strict=True))
