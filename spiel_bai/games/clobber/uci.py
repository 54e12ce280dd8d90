"""Clobber for Fairy-Stockfish, whose usual board is the transpose of OpenSpiel's."""

import re
from string import ascii_lowercase

import pyspiel

from spiel_bai.errors import InputError
from spiel_bai.games.protocols import UCIDialect, UCIPosition, plain_position

_VARIANTS = {(5, 6): "clobber", (6, 5): "clobber", (10, 10): "clobber10"}
_PIECES = str.maketrans("ox", "Pp")


def _shape(game: pyspiel.Game) -> tuple[int, int]:
    parameters = game.get_parameters()
    return parameters["rows"], parameters["columns"]


def _is_transposed(state: pyspiel.State) -> bool:
    rows, columns = _shape(state.get_game())
    return rows < columns


def _variant(game: pyspiel.Game) -> str:
    if _shape(game) not in _VARIANTS:
        raise InputError("UCI has clobber only on 5x6, 6x5 and 10x10. Use one of those boards.")
    return _VARIANTS[_shape(game)]


def _position(state: pyspiel.State) -> UCIPosition:
    rows = [line.lstrip(" 0123456789").translate(_PIECES) for line in str(state).splitlines()[:-1]]
    if _is_transposed(state):  # About the diagonal through a1.
        rows = ["".join(column) for column in zip(*rows[::-1], strict=True)][::-1]
    return plain_position(rows, state.current_player())


def _move(state: pyspiel.State, action: int) -> str:
    label: str = state.action_to_string(action)
    if not _is_transposed(state):
        return label
    return "".join(
        f"{ascii_lowercase[int(row) - 1]}{ascii_lowercase.index(column) + 1}"
        for column, row in re.findall(r"(\D)(\d)", label)
    )


UCI = UCIDialect(_variant, _position, _move)
