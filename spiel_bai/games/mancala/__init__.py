"""Mancala. The state's text shows the move count."""

from spiel_bai.games.mancala.display import NOTATION, board
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import by_score
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    suits_amaf=False,
    key=keys.position,
    notation=NOTATION,
    board=board,
    finish=by_score("One side's pits are empty."),
)
