"""Hive."""

from spiel_bai.games.hive import display, notation
from spiel_bai.games.hive.finish import FINISH
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    notation=notation.NOTATION,
    board=display.board,
    finish=FINISH,
)
