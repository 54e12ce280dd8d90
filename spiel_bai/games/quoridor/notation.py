"""Quoridor's notation, which is Glendenning's.

Rows count from the top, so the first player starts on e9. A pawn's move is the square that it
reaches. A wall is the top left of the four squares that it touches, and then h or v.
"""

import functools
import re

import numpy as np
import pyspiel

from spiel_bai.games.shared.grid import LETTERS, Grid
from spiel_bai.games.spec.notation import Notation

Square = tuple[int, int]
"""A row and a column."""

_MOVE = re.compile(r"\b([hv]?)([a-z])(\d{1,3})([hv]?)\b")


def size_of(game: pyspiel.Game) -> int:
    return int(game.get_parameters()["board_size"])


@functools.cache
def grid_of(size: int) -> Grid:
    return Grid.from_the_top(size, size)


def pawns(state: pyspiel.State, size: int) -> list[Square]:
    width = 2 * size - 1
    planes = np.reshape(state.observation_tensor(0), (-1, width, width))
    return [divmod(int(plane.argmax()), size) for plane in planes[: state.num_players(), ::2, ::2]]


def wall(action: int, size: int) -> tuple[Square, str] | None:
    """Actions count a grid that has the grooves in its odd rows and columns."""
    y, x = divmod(action, 2 * size - 1)
    return ((y // 2, x // 2), "h" if y % 2 else "v") if y % 2 or x % 2 else None


def _destination(state: pyspiel.State, action: int, size: int) -> Square | None:
    """An action is where its step would lead from b2. A step on to another pawn jumps it.

    A pawn that is shut in has its own square as its action, which OpenSpiel misreads as a step.
    """
    y, x = divmod(action, 2 * size - 1)
    down, right, taken = y // 2 - 1, x // 2 - 1, pawns(state, size)
    row, column = taken[state.current_player()]
    reach = 2 if (row + down, column + right) in taken else 1
    end = row + reach * down, column + reach * right
    return end if end not in taken and min(end) >= 0 and max(end) < size else None


def name(state: pyspiel.State, action: int) -> str:
    size = size_of(state.get_game())
    square, way = wall(action, size) or (_destination(state, action, size), "")
    return "pass" if square is None else grid_of(size).name(*square) + way


def _spellings(state: pyspiel.State, action: int) -> list[str]:
    """Some sites put a wall's direction first."""
    text = name(state, action)
    return [text[-1] + text[:-1]] if text.endswith(("h", "v")) else []


def _starts_from_row_one(text: str, size: int) -> bool:
    """Whether each pawn first moves on the other's side."""
    moves = _MOVE.findall(text)

    def is_next_to_start(square: tuple[int, int], start_row: int) -> bool:
        return abs(square[0] - start_row) + abs(square[1] - size // 2) == 1

    for player, (own_row, far_row) in enumerate([(size, 1), (1, size)]):
        steps = [
            (int(row), LETTERS.index(column))
            for before, column, row, after in moves[player::2]
            if not before + after
        ]
        if not steps or is_next_to_start(steps[0], own_row):
            return False
        if not is_next_to_start(steps[0], far_row):
            return False
    return True


def _from_the_top(state: pyspiel.State, text: str) -> str:
    """Many records count the rows from the first player's side, as in 1. e2 e8."""
    size = size_of(state.get_game())
    is_whole_duel = state.num_players() == 2 and not state.history()
    if not is_whole_duel or not _starts_from_row_one(text.lower(), size):
        return text

    def mirrored(move: re.Match[str]) -> str:
        before, column, row, after = move.groups()
        last_row = size - 1 if before + after else size
        if not 1 <= int(row) <= last_row:
            return move[0]
        return f"{column}{last_row + 1 - int(row)}{before}{after}"

    return _MOVE.sub(mirrored, text.lower())


NOTATION = Notation(name=name, spellings=_spellings, transcript=_from_the_top)
