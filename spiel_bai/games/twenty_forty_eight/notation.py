"""2048's notation. A move is its direction, and a new tile is its value and square, as in 2@b3."""

import pyspiel

from spiel_bai.games.spec.notation import Notation
from spiel_bai.games.twenty_forty_eight.tiles import DIRECTIONS, new_tile

_ARROWS = dict(zip(map(ord, "↑→↓←"), "urdl", strict=True))


def _name(state: pyspiel.State, action: int) -> str:
    return "{}@{}".format(*new_tile(action)) if state.is_chance_node() else DIRECTIONS[action]


def _spellings(state: pyspiel.State, action: int) -> list[str]:
    if state.is_player_node():
        return [DIRECTIONS[action][0]]
    value, square = new_tile(action)
    return [f"{square}={value}"]


NOTATION = Notation(name=_name, spellings=_spellings, letters=_ARROWS)
