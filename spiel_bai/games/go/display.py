"""Go's board as players see it. Its columns leave out the letter i."""

import dataclasses

import pyspiel

from spiel_bai.games.go.stones import COLUMNS
from spiel_bai.games.shared.grid import Grid, named_cells, pieces_in, sides_of, touches
from spiel_bai.games.spec.board import Board, Piece
from spiel_bai.games.spec.notation import unmarked
from spiel_bai.games.spec.style import RULED

_STONES = {"X": Piece("x", 0), "O": Piece("o", 1)}


def _star_points(size: int) -> set[tuple[int, int]]:
    if size < 9 or size % 2 == 0:
        return set()
    near, middle = 2 if size < 13 else 3, size // 2
    lines = (near, size - 1 - near, *([middle] if size > 13 else []))
    return {(x, y) for x in lines for y in lines} | {(middle, middle)}


def komi_words(komi: float, handicap: int) -> str:
    return f"komi {komi:g}{f', and {handicap} for the handicap' * (handicap >= 2)}"


def goban(state: pyspiel.State) -> Board:
    """The board and its stones, without the legal moves."""
    parameters = state.get_game().get_parameters()
    size = parameters["board_size"]
    grid = Grid([str(size - row) for row in range(size)], COLUMNS[:size], "point")
    rows = pieces_in(str(state).splitlines()[2 : 2 + size], _STONES, empty="+")
    stars = _star_points(size)
    return Board(
        sides=sides_of(
            _STONES,
            ("Black", "White"),
            ("", komi_words(parameters["komi"], parameters["handicap"])),
        ),
        help="Type a point, as in b2, or pass. Two passes in a row end the game.",
        cells=[
            cell._replace(blank="+", icon="star") if cell.place in stars else cell
            for cell in grid.cells(rows)
        ],
        captions=grid.captions(),
        style=RULED,
    )


def board(state: pyspiel.State) -> Board:
    moves = touches(state, lambda action: named_cells(state.action_to_string(action)))
    return dataclasses.replace(goban(state), moves=moves)


def name(state: pyspiel.State, action: int) -> str:
    return unmarked(action, state.action_to_string(action)).lower()
