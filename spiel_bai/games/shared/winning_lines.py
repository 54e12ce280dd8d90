"""Finds the row or the chain that has won a game, from the board's picture."""

import itertools
import math
from collections.abc import Callable, Collection, Iterator

import pyspiel

from spiel_bai.games.spec.board import Board, Cell, Shape
from spiel_bai.games.spec.finish import FULL_BOARD, Finish

_DIRECTIONS = ((1, 0), (0, 1), (1, 1), (1, -1))
_TOUCHING = 1.2
"""Hexagons that touch are 1 apart in a row, and 1.12 between rows."""


def in_a_row(length: int | str, *shapes: Shape) -> Finish:
    """`length` may name the game's parameter. The row is of cells of these shapes."""

    def count(state: pyspiel.State) -> int:
        return length if isinstance(length, int) else int(_parameter(state, length))

    def line(state: pyspiel.State, board: Board, last: Collection[str]) -> set[str]:
        cells = [cell for cell in board.cells if cell.shape in shapes]
        return set(_rows(cells, count(state), wraps=bool(_parameter(state, "wrap"))))

    def win(state: pyspiel.State) -> str:
        side = "{loser}" if _parameter(state, "anti") else "{winner}"
        return f"{side} has {count(state)} in a row."

    return Finish(win, FULL_BOARD, line)


def _parameter(state: pyspiel.State, name: str) -> int:
    game = state.get_game()
    return int((game.get_type().parameter_specification | game.get_parameters()).get(name, 0))


def _rows(cells: list[Cell], length: int, *, wraps: bool) -> Iterator[str]:
    # Counting the places closes the gaps between a picture's quadrants.
    xs, ys = (sorted({cell.place[axis] for cell in cells}) for axis in (0, 1))
    grid = {(xs.index(cell.place[0]), ys.index(cell.place[1])): cell for cell in cells}
    for (x, y), (right, down) in itertools.product(grid, _DIRECTIONS):
        places = [(x + step * right, y + step * down) for step in range(length)]
        row = [grid.get((a % len(xs), b % len(ys)) if wraps else (a, b)) for a, b in places]
        owners = {cell and cell.piece and cell.piece.owner for cell in row}
        if owners in ({0}, {1}):
            yield from (cell.name for cell in row if cell)


def last_chain(state: pyspiel.State, board: Board, last: Collection[str]) -> list[str]:
    """The stones that are joined to the last one, as hexagons that touch or by links."""
    links = {frozenset((line.start, line.end)) for line in board.lines}

    def are_joined(one: Cell, other: Cell) -> bool:
        if one.shape == "hexagon":
            return math.dist(one.place, other.place) < _TOUCHING
        return frozenset((one.place, other.place)) in links

    placed = [cell for cell in board.cells if cell.name in last and cell.piece]
    own = [cell for cell in board.cells if placed and cell.piece == placed[0].piece]
    return [stone.name for stone in joined(placed, own, are_joined)]


def joined(
    first: list[Cell], cells: list[Cell], are_joined: Callable[[Cell, Cell], bool]
) -> list[Cell]:
    """The first cells, and all of the others that can be reached from them."""
    chain, others = list(first), [cell for cell in cells if cell not in first]
    for cell in chain:
        neighbours = [other for other in others if are_joined(cell, other)]
        chain += neighbours
        others = [other for other in others if other not in neighbours]
    return chain
