"""Oware. It has no key, since the game ends when a board comes again."""

from spiel_bai.games.oware.display import NOTATION, board
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    suits_amaf=False,
    notation=NOTATION,
    board=board,
    finish=Finish("{winner} has more than half of the seeds.", "Each side has half of the seeds."),
)
