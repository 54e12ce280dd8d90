"""Morpion solitaire. An action is a line, and the text shows only the points."""

from spiel_bai.games.spec.finish import by_score
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    key=lambda state: frozenset(state.history()), finish=by_score("No line is left to draw.")
)
