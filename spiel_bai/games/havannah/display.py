"""Havannah's board and notation."""

import functools

import pyspiel

from spiel_bai.games.shared.grid import sides_of, touches
from spiel_bai.games.shared.hexagons import STONES, Hexagons
from spiel_bai.games.shared.swaps import is_swap, may_swap, with_swap_button
from spiel_bai.games.spec.board import Board, Touch
from spiel_bai.games.spec.notation import Notation

_GOAL = "makes a ring, or joins two corners or three sides"


@functools.cache
def _hexagon(side: int) -> Hexagons:
    return Hexagons(2 * side - 1, -0.5, lambda row, column: abs(row - column) < side)


def hexagons_of(state: pyspiel.State) -> Hexagons:
    return _hexagon(state.get_game().get_parameters()["board_size"])


def board(state: pyspiel.State) -> Board:
    hexagons = hexagons_of(state)
    return Board(
        sides=sides_of(STONES, goals=(_GOAL, _GOAL)),
        help="Type a cell, as in a1. The columns slant down to the left.",
        cells=hexagons.cells(state),
        moves=touches(state, lambda action: Touch((hexagons.name(action),))),
        captions=hexagons.captions(),
        status="o may swap, and take over the first stone." if may_swap(state) else "",
        pitch=hexagons.pitch(),
        relayout=functools.partial(with_swap_button, state),
    )


def _name(state: pyspiel.State, action: int) -> str:
    return "swap" if is_swap(state, action) else hexagons_of(state).name(action)


NOTATION = Notation(name=_name)
