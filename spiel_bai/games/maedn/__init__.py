"""Mensch aergere dich nicht."""

from spiel_bai.games.maedn.display import NOTATION, board
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    notation=NOTATION,
    board=board,
    finish=Finish("{winner} has brought every piece home."),
    utility_range=lambda game: (-1.0, game.num_players() - 1.0),
)
