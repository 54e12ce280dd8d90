"""Quoridor's board. The groove below e3 is the cell e3h, and the one to its right is e3v."""

import dataclasses
from collections.abc import Iterator

import numpy as np
import pyspiel

from spiel_bai.games.quoridor.notation import Square, grid_of, name, pawns, size_of, wall
from spiel_bai.games.shared.grid import Grid, letters, stones, touches
from spiel_bai.games.spec.board import SEAT_MARKS, Board, Cell, Line, Piece, Side, Touch
from spiel_bai.games.spec.style import Figure, Style

_PAWNS = list(stones(SEAT_MARKS).values())
_HALF_WALLS = {"h": Piece("---", symbol="───"), "v": Piece("|", symbol="│")}
_GROOVE = 0.16
_WALLS = {half.mark: Figure("wall") for half in _HALF_WALLS.values()}
_STYLE = Style(pattern="tiles", form="pawn", figures=_WALLS, hand_size=1)


def _groove(grid: Grid, square: Square, way: str) -> Cell:
    row, column = square
    place = (column, row + 0.5) if way == "h" else (column + 0.5, row)
    size = (1, _GROOVE) if way == "h" else (_GROOVE, 1)
    return Cell(grid.name(row, column) + way, place, "edge", blank="", size=size)


def _halves(grid: Grid, square: Square, way: str) -> tuple[Cell, Cell]:
    """The two grooves that a wall fills."""
    row, column = square
    onward = (row, column + 1) if way == "h" else (row + 1, column)
    return _groove(grid, square, way), _groove(grid, onward, way)


def _walls(state: pyspiel.State, size: int) -> Iterator[tuple[int, tuple[Cell, Cell]]]:
    for step in state.full_history():
        if placed := wall(step.action, size):
            yield step.player, _halves(grid_of(size), *placed)


def _squares(state: pyspiel.State, size: int) -> Iterator[Cell]:
    """A corner that is in two players' goals is tinted for neither."""
    occupied = dict(zip(pawns(state, size), _PAWNS, strict=False))
    for row, column in np.ndindex(size, size):
        pawn = occupied.get((row, column))
        wins = [row == 0, row == size - 1, column == size - 1, column == 0][: state.num_players()]
        owner = wins.index(True) if sum(wins) == 1 else None
        yield Cell(grid_of(size).name(row, column), (column, row), piece=pawn, owner=owner)


def _grooves(size: int, owners: dict[str, int]) -> Iterator[Cell]:
    """`owners` has the grooves that are filled."""
    for way, shape in (("h", (size - 1, size)), ("v", (size, size - 1))):
        for row, column in np.ndindex(shape):
            cell = _groove(grid_of(size), (row, column), way)
            if cell.name in owners:
                cell = cell._replace(piece=_HALF_WALLS[way]._replace(owner=owners[cell.name]))
            yield cell


def _side(state: pyspiel.State, player: int, walls_placed: int) -> Side:
    parameters = state.get_game().get_parameters()
    left, pawn = parameters["wall_count"] - walls_placed, _PAWNS[player]
    size = parameters["board_size"]
    goals = "row 1", f"row {size}", f"column {letters(size)[-1]}", "column a"
    hand = [_HALF_WALLS["h"]._replace(owner=player, number=left)] if left > 0 else []
    return Side(pawn.mark, [pawn], f"goes to {goals[player]}", hand)


def _whole(wall: Line) -> Line:
    """Text shows a wall between the middles of its two grooves."""
    (left, top), (right, bottom) = wall.start, wall.end
    across, down = 0.38 * (right - left), 0.38 * (bottom - top)
    return Line((left - across, top - down), (right + across, bottom + down), wall.owner)


def _pictured(plain: Board) -> Board:
    has_walls = any(touch.kind == "wall" for touch in plain.moves.values())
    status = "Step to a square, or put a wall in a groove." if has_walls else ""
    lines = [_whole(wall) for wall in plain.lines]
    bottom = 0 if len(plain.sides) == 2 else None
    return dataclasses.replace(plain, lines=lines, status=status, bottom=bottom)


def board(state: pyspiel.State) -> Board:
    size = size_of(state.get_game())
    grid, walls = grid_of(size), list(_walls(state, size))
    builders = [player for player, _ in walls]
    owners = {half.name: player for player, halves in walls for half in halves}

    def touch(action: int) -> Touch:
        if placed := wall(action, size):
            first, second = _halves(grid, *placed)
            return Touch((first.name,), "wall", lands=(first.name, second.name))
        square = name(state, action)
        return Touch() if square == "pass" else Touch((square,), "step")

    return Board(
        sides=[_side(state, p, builders.count(p)) for p in range(state.num_players())],
        help="Type a square, or a wall: a1h lies below a1 and b1, and a1v right of a1 and a2.",
        cells=[*_squares(state, size), *_grooves(size, owners)],
        moves=touches(state, touch),
        lines=[Line(first.place, second.place, player) for player, (first, second) in walls],
        captions=grid.captions(),
        pitch=(4, 2),
        style=_STYLE,
        relayout=_pictured,
    )
