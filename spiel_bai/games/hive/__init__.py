"""Hive."""

from spiel_bai.games.hive import display, notation
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    notation=notation.NOTATION,
    board=display.board,
    finish=Finish(
        "{loser}'s queen is surrounded.",
        "Both queens are surrounded, or the game has reached OpenSpiel's limits.",
    ),
)
