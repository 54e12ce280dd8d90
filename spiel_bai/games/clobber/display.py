"""Clobber's board and notation."""

import pyspiel

from spiel_bai.games.board import Board
from spiel_bai.games.grid import Grid, named_cells, pieces_in, sides_of, stones, touches
from spiel_bai.games.look import CHEQUERED, LIGHT_FIRST
from spiel_bai.games.notation import Notation

_STONES = stones("ox")


def board(state: pyspiel.State) -> Board:
    rows = pieces_in(str(state).splitlines()[:-1], _STONES)
    grid = Grid.from_the_bottom(len(rows), len(rows[0]))
    return Board(
        sides=sides_of(_STONES),
        help="Type your stone and the enemy next to it that it takes, as in a1a2.",
        cells=grid.cells(rows),
        moves=touches(state, lambda action: named_cells(state.action_to_string(action))),
        captions=grid.captions(),
        look=CHEQUERED._replace(colours=LIGHT_FIRST),
    )


def _as_a_capture(state: pyspiel.State, action: int) -> list[str]:
    return ["x".join(named_cells(state.action_to_string(action)).cells)]


NOTATION = Notation(spellings=_as_a_capture)
