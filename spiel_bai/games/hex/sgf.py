"""Hex in the Smart Game Format: a1 is at the top left, and Black joins top and bottom."""

import re
from collections.abc import Iterator
from string import ascii_lowercase

import pyspiel

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.games.spec.sgf import (
    BLACK,
    COLOURS,
    SET_UP,
    WHITE,
    MainLine,
    Move,
    SGFDialect,
    Size,
    Step,
    faulty_step,
)

_SWAP_PIECES, _SWAP_SIDES = "swap-pieces", "swap-sides"
_OUT_OF_TURN = (
    "is out of turn, and OpenSpiel's hex has no pass. Let Black begin, and the colours alternate."
)
_COLUMNS = [*ascii_lowercase, *(f"a{letter}" for letter in ascii_lowercase)]


def _size_of(game: pyspiel.Game) -> Size:
    parameters = game.get_parameters()
    return Size(parameters["num_cols"], parameters["num_rows"])


def _cell(value: str, size: Size) -> int | None:
    """Little Golem gives the row as a letter, as in go."""
    point = re.fullmatch(r"([a-z]{1,2})([0-9]{1,2})|([a-z])([a-z])", value.lower())
    if point is None or (letters := point[1] or point[3]) not in _COLUMNS[: size.columns]:
        return None
    row = int(point[2]) - 1 if point[2] else _COLUMNS.index(point[4])
    return row * size.columns + _COLUMNS.index(letters) if 0 <= row < size.rows else None


def _value(action: int, size: Size) -> str:
    row, column = divmod(action, size.columns)
    return _SWAP_PIECES if row == size.rows else f"{_COLUMNS[column]}{row + 1}"


def _colours(record: MainLine) -> str:
    """Little Golem writes the first player's moves as White's."""
    is_reversed = "GM" not in record.info and record.moves and record.moves[0].colour == WHITE
    return COLOURS[::-1] if is_reversed else COLOURS


def _moves(record: MainLine) -> list[Move]:
    """With each swap named for what it does, and without a resignation."""
    moves = [Move(colour, value.lower()) for colour, value in record.moves]
    ends = [move.value in ("resign", "forfeit") for move in moves]
    if ends != sorted(ends):
        raise InputError("The record has a move after a resignation. Remove one or the other.")
    moves = moves[: ends.count(False)]
    if _colours(record) != COLOURS:
        moves = [Move(1 - colour, value) for colour, value in moves]
    if len(moves) > 1 and moves[1].value in ("swap", _SWAP_PIECES):
        # Early versions of HexGui say swap-pieces, and then let White move again.
        keeps_turn = len(moves) > 2 and moves[2].colour == moves[1].colour
        moves[1] = moves[1]._replace(value=_SWAP_SIDES if keeps_turn else _SWAP_PIECES)
    return moves


def _game_string(record: MainLine) -> str:
    columns, rows = record.size
    size = f"board_size={rows}" if columns == rows else f"num_cols={columns},num_rows={rows}"
    swaps = any(move.value == _SWAP_PIECES for move in _moves(record))
    return f"hex({size},swap=true)" if swaps else f"hex({size})"


def _set_up(record: MainLine) -> list[int]:
    black, white = record.stones
    if len(black) - len(white) not in (0, 1):
        raise InputError(
            f"The set-up has {len(black)} black and {len(white)} white stones, which OpenSpiel's "
            "hex cannot reach. Give Black as many as White, or one more."
        )
    actions = black + white
    actions[::2], actions[1::2] = black, white
    return actions


def _step(game: pyspiel.Game, move: Move, number: int, mover: int) -> Step:
    size, name = _size_of(game), f"move {number}, {quoted(move.value)},"
    action = _cell(move.value, size)
    if move.value == _SWAP_PIECES:
        if not game.get_parameters()["swap"]:
            raise InputError("This is a record of hex with the swap. Add swap=true to the game.")
        action = size.columns * size.rows
    if action is None:
        return faulty_step(name, f"is not a cell of a {size} board. Check it and SZ.")
    if move.colour != mover:
        return faulty_step(name, _OUT_OF_TURN)
    return Step(action, name, move=number - 1)


def _steps(game: pyspiel.Game, record: MainLine) -> Iterator[Step]:
    set_up = _set_up(record)
    yield from (Step(action, SET_UP) for action in set_up)
    mover = WHITE if len(set_up) % 2 else BLACK
    for number, move in enumerate(_moves(record), 1):
        if move.value == _SWAP_SIDES:  # The players change seats, and the board stays as it is.
            continue
        yield _step(game, move, number, mover)
        mover = 1 - mover
    if record.to_play not in (None, mover):
        yield faulty_step("PL", _OUT_OF_TURN)


SGF = SGFDialect(
    "hex", 11, Size(11, 11), _size_of, _cell, _game_string, _steps, _value, colours=_colours
)
