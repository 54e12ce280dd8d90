"""Chinese checkers."""

from spiel_bai.games.chinese_checkers import display, notation
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    notation=notation.NOTATION,
    board=display.board,
    finish=Finish("{winner} has filled the far corner."),
)
