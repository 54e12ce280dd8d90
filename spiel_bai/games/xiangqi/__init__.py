"""Xiangqi. It has a move limit, but no repetition rule."""

from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.xiangqi.display import NOTATION, board
from spiel_bai.games.xiangqi.uci import UCI

# General, advisor, elephant, horse, chariot, cannon and soldier.
_VALUES = (0.0, 1.5, 1.5, 3.5, 8.0, 4.0, 1.0)

SPEC = GameSpec(
    piece_values=(*_VALUES, *(-value for value in _VALUES)),
    key=keys.position_and_ply,
    notation=NOTATION,
    board=board,
    finish=Finish("{loser} has no move that leaves its general safe."),
    uci=UCI,
)
