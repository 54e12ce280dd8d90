"""Banqi. Its tensor shows the pieces' colours, but not which player has which colour."""

import numpy as np
import pyspiel

from spiel_bai.games.banqi.display import NOTATION, board
from spiel_bai.games.spec.finish import NO_MOVE, NO_PIECE, Finish, by_losers_pieces
from spiel_bai.games.spec.game_spec import GameSpec, Tensor

_KINDS, _PLANES, _SQUARES = 7, 16, 32
_SWAPPED = np.r_[_KINDS : 2 * _KINDS, :_KINDS, 2 * _KINDS : _PLANES]


def _planes(state: pyspiel.State, tensor: Tensor) -> Tensor:
    """Player 0's pieces come first. They have the colour of the first piece that was turned up."""
    planes = tensor[: _PLANES * _SQUARES].reshape(_PLANES, _SQUARES)
    has_second_colour = state.move_number() > 1 and state.history()[1] >= _KINDS
    return planes[_SWAPPED] if has_second_colour else planes


# General, advisor, elephant, chariot, horse, cannon and soldier.
_VALUES = (5.0, 5.0, 3.0, 2.0, 1.5, 3.0, 1.0)

SPEC = GameSpec(
    piece_values=(*_VALUES, *(-value for value in _VALUES)),
    planes=_planes,
    notation=NOTATION,
    board=board,
    finish=Finish(
        by_losers_pieces(board, NO_PIECE, NO_MOVE),
        "Too many moves have passed without a capture or a flip.",
    ),
)
