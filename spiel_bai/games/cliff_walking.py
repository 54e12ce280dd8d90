"""Cliff walking. Each step costs a point, so the ply is part of the position."""

import pyspiel

from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import AT_THE_LIMIT, by_score
from spiel_bai.games.spec.game_spec import GameSpec


def _reason(state: pyspiel.State) -> str:
    """The walker hides the goal's G from the text by standing on it."""
    if state.rewards()[0] < -1:
        return "The walker has fallen off the cliff."
    return AT_THE_LIMIT if "G" in str(state) else "The walker has reached the goal."


def _range(game: pyspiel.Game) -> tuple[float, float]:
    """OpenSpiel forgets that the horizon may come before the goal."""
    return game.min_utility(), max(game.max_utility(), -game.max_game_length())


SPEC = GameSpec(
    key=keys.position_and_ply, utility_range=_range, suits_amaf=False, finish=by_score(_reason)
)
