"""Havannah. A swap puts one cell among both players' stones."""

from spiel_bai.games.havannah import display
from spiel_bai.games.havannah.finish import FINISH
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    rollout_share=1,
    key=keys.stones,
    notation=display.NOTATION,
    board=display.board,
    finish=FINISH,
)
