"""Draws a position."""

import re
import string
from collections.abc import Callable
from typing import NamedTuple

import pyspiel
from rich.text import Text

from spiel_bai.adapters.keys import state_text
from spiel_bai.adapters.native import is_native
from spiel_bai.adapters.positions import FEN_GAMES
from spiel_bai.reports.text import plain

_COLOURS = ("bold red", "bold cyan")


class _Layout(NamedTuple):
    """How OpenSpiel prints a board, and how its moves name the cells."""

    marks: str
    """Of players 0 and 1."""
    rows: slice = slice(None)
    """The lines of OpenSpiel's text that are rows."""
    row_names: Callable[[int, int], str] = lambda row, rows: str(row + 1)
    column_names: Callable[[int], str] = lambda column: string.ascii_lowercase[column]
    slant: int = 0
    goal: str = ""


def _from_the_bottom(row: int, rows: int) -> str:
    return str(rows - row)


_LAYOUTS = {
    "breakthrough": _Layout("bw", slice(-1), _from_the_bottom, goal="b goes down, w goes up"),
    "clobber": _Layout("ox", slice(-1), _from_the_bottom),
    "connect_four": _Layout("xo", row_names=lambda row, rows: "", column_names=str),
    "hex": _Layout("xo", slant=1, goal="x joins top and bottom, o joins left and right"),
    "othello": _Layout("xo", slice(2, -1)),
    "tic_tac_toe": _Layout("xo"),
}


def _layout(game: pyspiel.Game) -> _Layout | None:
    parameters = game.get_parameters()
    sizes = [parameters.get(name, 0) for name in ("rows", "columns", "num_rows", "num_cols")]
    if not is_native(game) or max(sizes) > 26 or parameters.get("string_rep") == "explicit":
        return None
    return _LAYOUTS.get(game.get_type().short_name)


def _cells(state: pyspiel.State, layout: _Layout) -> list[list[str]]:
    lines = str(state).splitlines()[layout.rows]
    return [re.findall(f"[{layout.marks}.]", line.replace("-", ".")) for line in lines]


def player_name(game: pyspiel.Game, player: int) -> Text:
    layout, name = _layout(game), f"player {player}"
    if game.get_type().short_name in FEN_GAMES:
        name = ("Black", "White")[player]
    return Text(name if layout is None else layout.marks[player], _COLOURS[player])


def board_view(state: pyspiel.State, before: pyspiel.State | None = None) -> Text:
    """The board, with the move that led from `before` in brackets."""
    layout = _layout(state.get_game())
    if layout is None:
        text = state_text(state)
        text = text.decode("latin-1") if isinstance(text, bytes) else text
        return Text(
            plain(re.sub(r"\x1b\[[\d;]*m", "", text).expandtabs().rstrip()).plain, no_wrap=True
        )
    cells = _cells(state, layout)
    last = None if before is None else _last_move(_cells(before, layout), cells)
    columns = range(len(cells[0]))
    cell_width = max(len(layout.column_names(column)) for column in columns)
    header = "".join(f" {layout.column_names(column):>{cell_width}}" for column in columns)
    board = Text(no_wrap=True).append(f"  {header}\n", "dim")
    for row, marks in enumerate(cells):
        board.append(" " * (layout.slant * row) + f"{layout.row_names(row, len(cells)):>2}", "dim")
        for column, mark in enumerate([*marks, ""]):
            board.append(
                "[" if last == (row, column) else "]" if last == (row, column - 1) else " "
            )
            style = _COLOURS[layout.marks.index(mark)] if mark not in "." else "dim"
            board.append(mark and f"{mark:>{cell_width}}", style)
        board.append("\n")
    board.append(layout.goal, "dim").rstrip()
    return board


def _last_move(before: list[list[str]], after: list[list[str]]) -> tuple[int, int] | None:
    """The cell that was filled, or else the one that changed hands."""
    changes = [
        (before[row][column] != ".", row, column)
        for row, marks in enumerate(after)
        for column, mark in enumerate(marks)
        if mark not in (".", before[row][column])
    ]
    return min(changes)[1:] if changes else None
