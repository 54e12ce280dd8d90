"""Othello. The board ends the game, not a count of passes."""

from spiel_bai.games.othello.display import NOTATION, board
from spiel_bai.games.othello.gtp import GTP
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import by_score
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    rollout_share=0,
    key=keys.position,
    notation=NOTATION,
    board=board,
    finish=by_score("Neither side can move."),
    gtp=GTP,
)
