"""OpenSpiel's example of a game in Python."""

from spiel_bai.games.shared.winning_lines import in_a_row
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.spec.notation import Notation
from spiel_bai.games.tic_tac_toe import board, square

SPEC = GameSpec(
    notation=Notation(name=lambda state, action: square(action)),
    board=board,
    finish=in_a_row(3, "square"),
)
