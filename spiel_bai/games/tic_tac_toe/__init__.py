"""Tic-tac-toe. The rules read only the board."""

import pyspiel

from spiel_bai.games.shared import keys
from spiel_bai.games.shared.grid import Grid, pieces_in, sides_of, stones, touches
from spiel_bai.games.shared.winning_lines import in_a_row
from spiel_bai.games.spec.board import Board, Touch
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.spec.notation import Notation
from spiel_bai.games.spec.setups import json_setup
from spiel_bai.games.spec.style import NOUGHTS_AND_CROSSES

_GRID, _STONES = Grid.from_the_top(3, 3), stones("xo")


def square(action: int) -> str:
    return _GRID.name(*divmod(action, 3))


def board(state: pyspiel.State) -> Board:
    return Board(
        sides=sides_of(_STONES),
        help="Type a square, as in b2.",
        cells=_GRID.cells(pieces_in(str(state).splitlines(), _STONES)),
        moves=touches(state, lambda action: Touch((square(action),))),
        captions=_GRID.captions(),
        style=NOUGHTS_AND_CROSSES,
    )


SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=keys.position,
    notation=Notation(label=lambda action, label: square(action)),
    board=board,
    finish=in_a_row(3, "square"),
    setup=json_setup('JSON, with "board" as nine of "x", "o" or ".", and "current_player"'),
)
