"""Boards of rows and columns, whose cells are named like a1."""

import dataclasses
import re
import string
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import pyspiel

from spiel_bai.games.spec.board import Caption, Cell, Line, Piece, Place, Shape, Side, Touch

LETTERS = string.ascii_lowercase
_BLOCK = 3
Rows = Sequence[Sequence[Piece | None]]
"""A board's pieces, row by row from the top."""


@dataclass(frozen=True)
class Grid:
    """Rows and columns count from the top left, whatever their names."""

    row_names: Sequence[str]
    column_names: Sequence[str]
    shape: Shape = "square"
    slant: float = 0
    """How far each row is to the right of the one above."""

    @classmethod
    def from_the_top(
        cls, rows: int, columns: int, shape: Shape = "square", slant: float = 0
    ) -> "Grid":
        return cls([str(row + 1) for row in range(rows)], letters(columns), shape, slant)

    @classmethod
    def from_the_bottom(cls, rows: int, columns: int, shape: Shape = "square") -> "Grid":
        grid = cls.from_the_top(rows, columns, shape)
        return dataclasses.replace(grid, row_names=grid.row_names[::-1])

    def name(self, row: int, column: int) -> str:
        return self.column_names[column] + self.row_names[row]

    def place(self, row: float, column: float) -> Place:
        return column + self.slant * row, row

    def cells(self, rows: Rows) -> list[Cell]:
        return [
            Cell(self.name(row, column), self.place(row, column), self.shape, piece)
            for row, pieces in enumerate(rows)
            for column, piece in enumerate(pieces)
        ]

    def captions(self) -> list[Caption]:
        """Above the columns, and left of the rows."""
        above = [Caption(name, (column, -1)) for column, name in enumerate(self.column_names)]
        left = [Caption(name, self.place(row, -1)) for row, name in enumerate(self.row_names)]
        return above + left


class Blocks(Grid):
    """A square grid with a gap of one cell between its 3x3 blocks, as in pentago."""

    def __init__(self, size: int) -> None:
        super().__init__([str(row + 1) for row in range(size)], letters(size))

    def place(self, row: float, column: float) -> Place:
        return column + max(column // _BLOCK, 0), row + max(row // _BLOCK, 0)

    def captions(self) -> list[Caption]:
        above = [Caption(name, self.place(-1, n)) for n, name in enumerate(self.column_names)]
        left = [Caption(name, self.place(n, -1)) for n, name in enumerate(self.row_names)]
        return above + left

    def dividers(self) -> list[Line]:
        far, _ = self.place(0, len(self.column_names) - 1)
        gaps = range(_BLOCK, int(far), _BLOCK + 1)
        return [Line((0, y), (far, y)) for y in gaps] + [Line((x, 0), (x, far)) for x in gaps]


def letters(count: int) -> list[str]:
    """After z come aa, ab and so on, as in a spreadsheet."""
    names = list(LETTERS)
    for name in names:
        if len(names) >= count:
            break
        names += [name + letter for letter in LETTERS]
    return names[:count]


def pieces_in(lines: Iterable[str], pieces: Mapping[str, Piece], empty: str = ".") -> Rows:
    """The pieces in OpenSpiel's text. Other characters, such as coordinates, are skipped."""
    marks = re.compile(f"[{re.escape(''.join(pieces) + empty)}]")
    return [[pieces.get(mark) for mark in marks.findall(line)] for line in lines]


def stones(marks: str) -> dict[str, Piece]:
    """The pieces by mark, given each player's mark."""
    return {mark: Piece(mark, player) for player, mark in enumerate(marks)}


def sides_of(
    pieces: Mapping[str, Piece], names: Sequence[str] = (), goals: Sequence[str] = ("", "")
) -> list[Side]:
    """One for each goal. Without names, a player is called by the mark of their first piece."""

    def side(player: int) -> Side:
        own = [piece for piece in pieces.values() if piece.owner == player]
        return Side(names[player] if names else own[0].mark, own, goals[player])

    return [side(player) for player in range(len(goals))]


def touches(state: pyspiel.State, touch: Callable[[int], Touch]) -> dict[int, Touch]:
    """Where each legal action of a player is on the board."""
    actions = state.legal_actions() if state.is_player_node() else []
    return {action: touch(action) for action in actions}


def named_cells(name: str) -> Touch:
    """The touch of a move that is named by its cells, such as e5 or a7a6."""
    cells = tuple(re.findall(r"[a-z]\d+", name))
    return Touch(cells, "move" if cells else "other move")
