"""Gomoku. The rules read only the board."""

from spiel_bai.games.gomoku.display import NOTATION, board
from spiel_bai.games.gomoku.setup import SETUP
from spiel_bai.games.shared import keys
from spiel_bai.games.shared.winning_lines import in_a_row
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=keys.position,
    notation=NOTATION,
    board=board,
    finish=in_a_row("connect", "point"),
    setup=SETUP,
)
