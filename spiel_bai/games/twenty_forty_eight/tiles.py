"""2048's tiles, and how they slide."""

import itertools

import pyspiel

from spiel_bai.games.shared.grid import Grid
from spiel_bai.games.spec.style import Direction

SIZE = 4
GRID = Grid.from_the_top(SIZE, SIZE)
NAMES = [GRID.name(*divmod(square, SIZE)) for square in range(SIZE * SIZE)]
DIRECTIONS: tuple[Direction, ...] = ("up", "right", "down", "left")
"""By action."""

_ROWS = [range(row * SIZE, (row + 1) * SIZE) for row in range(SIZE)]
_COLUMNS = [range(column, SIZE * SIZE, SIZE) for column in range(SIZE)]
_LANES = (_COLUMNS, [row[::-1] for row in _ROWS], [column[::-1] for column in _COLUMNS], _ROWS)
"""By action, each line of squares, from the edge that its tiles slide to."""


def tiles_of(state: pyspiel.State) -> list[int]:
    """By square, with 0 for an empty one. OpenSpiel's text fails on a tile of six digits."""
    return [int(tile) for tile in state.observation_tensor(0)]


def new_tile(outcome: int) -> tuple[int, str]:
    """The value that an outcome of chance adds, and the name of its square."""
    square, is_four = divmod(outcome, 2)
    return 4 if is_four else 2, NAMES[square]


def slides(tiles: list[int], action: int) -> list[tuple[str, str]]:
    """From where to where each tile goes, if it moves. Two that merge go to the same square."""
    routes = []
    for lane in _LANES[action]:
        ends = iter(lane)
        for _, equals in itertools.groupby(filter(tiles.__getitem__, lane), tiles.__getitem__):
            run = list(equals)
            for first in range(0, len(run), 2):
                end = next(ends)
                routes += [(start, end) for start in run[first : first + 2] if start != end]
    return [(NAMES[start], NAMES[end]) for start, end in routes]
