"""Nim. The rules read only the piles."""

from spiel_bai.games.nim.display import NOTATION, board
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=keys.position,
    notation=NOTATION,
    board=board,
    finish=Finish("The last match has been taken."),
)
