"""A board of rows and columns, read from OpenSpiel's text."""

import re
import string
from collections.abc import Callable
from typing import NamedTuple

import pyspiel

_SIZES = ("rows", "columns", "num_rows", "num_cols")


class Grid(NamedTuple):
    """How OpenSpiel prints a board, and how its moves name the cells."""

    marks: str
    """Of players 0 and 1."""
    rows: slice = slice(None)
    """The lines of OpenSpiel's text that are rows."""
    row_names: Callable[[int, int], str] = lambda row, rows: str(row + 1)
    column_names: Callable[[int], str] = lambda column: string.ascii_lowercase[column]
    slant: int = 0
    goal: str = ""

    def cells(self, state: pyspiel.State) -> list[list[str]]:
        """Row by row from the top: a player's mark, or a dot."""
        lines = str(state).splitlines()[self.rows]
        return [re.findall(f"[{self.marks}.]", line.replace("-", ".")) for line in lines]

    def if_it_fits(self, game: pyspiel.Game) -> "Grid | None":
        """Larger boards run out of letters."""
        parameters = game.get_parameters()
        return self if all(parameters.get(size, 0) <= 26 for size in _SIZES) else None


def from_the_bottom(row: int, rows: int) -> str:
    return str(rows - row)
