"""The board of Chinese checkers. Each hole shows its diagonal's number."""

import dataclasses

import pyspiel

from spiel_bai.games.chinese_checkers.star import (
    HOLES,
    NAMES,
    PASS,
    corner_of,
    ends,
    goal_corners,
    hopper,
    is_hop,
    owners,
)
from spiel_bai.games.shared.grid import LETTERS, sides_of, stones, touches
from spiel_bai.games.spec.board import Board, Caption, Cell, Piece, Place, Side, Touch
from spiel_bai.games.spec.style import Style

_MARKS = "#@%&*+"
"""No letters, which would read as rows."""
_CORNERS = (
    *("rows a to d", "the upper right", "the lower right"),
    *("rows n to q", "the lower left", "the upper left"),
)


def _place(row: int, diagonal: int) -> Place:
    return diagonal - row / 2, row


def _captions() -> list[Caption]:
    return [Caption(LETTERS[row], (x, row)) for row in range(17) for x in (-2, 12)]


def _cells(state: pyspiel.State) -> list[Cell]:
    owner_at, cells = owners(state), []
    goals: dict[int | None, int] = {corner: p for p, corner in enumerate(goal_corners(state))}
    for name, (row, n) in zip(NAMES, HOLES, strict=True):
        owner = owner_at.get(name)
        marble = None if owner is None else Piece(f"{_MARKS[owner]}{n}", owner)
        goal = goals.get(corner_of(row, n))
        cells.append(Cell(name, _place(row, n), "hexagon", marble, str(n), goal))
    return cells


def _sides(state: pyspiel.State) -> list[Side]:
    goals = [f"goes to {_CORNERS[corner]}" for corner in goal_corners(state)]
    names = ["First", "Second"] if len(goals) == 2 else [f"player {p}" for p in range(len(goals))]
    return sides_of(stones(_MARKS), names, goals)


def _pictured(plain: Board) -> Board:
    """Stopping a chain of hops is a button, as a click on the marble would look like a pick."""
    stop = {PASS: Touch()} if PASS in plain.moves else {}
    return dataclasses.replace(plain, moves={**plain.moves, **stop})


def board(state: pyspiel.State) -> Board:
    hopping = hopper(state)

    def touch(action: int) -> Touch:
        if action == PASS:
            return Touch((hopping,) if hopping else (), "other move", lands=())
        start, end = ends(state, action)
        return Touch(
            (end,) if hopping else (start, end), "hop" if is_hop(state, action) else "step"
        )

    return Board(
        sides=_sides(state),
        help="Type from and to, by row and number: d5-e5. A chain is b5-d5-f7, or just b5-f7.",
        cells=_cells(state),
        moves=touches(state, touch),
        captions=_captions(),
        status=f"The marble on {hopping} may hop again, or stop." if hopping else "",
        bottom=1 if state.num_players() == 2 else None,
        pitch=(4, 1),
        style=Style(pattern="holes", colours=("red", "white")),
        relayout=_pictured,
    )
