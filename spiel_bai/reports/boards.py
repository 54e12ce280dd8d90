"""Draws a position."""

import re

import pyspiel
from rich.text import Text

from spiel_bai.games.keys import state_text
from spiel_bai.games.registry import home_of
from spiel_bai.reports.text import plain

_COLOURS = ("bold red", "bold cyan")


def player_name(game: pyspiel.Game, player: int) -> Text:
    home = home_of(game)
    names = home.player_names if (grid := home.grid(game)) is None else grid.marks
    return Text(names[player], _COLOURS[player])


def board_view(state: pyspiel.State, before: pyspiel.State | None = None) -> Text:
    """The board, with the move that led from `before` in brackets."""
    grid = home_of(state.get_game()).grid(state.get_game())
    if grid is None:
        text = state_text(state)
        text = text.decode("latin-1") if isinstance(text, bytes) else text
        return Text(
            plain(re.sub(r"\x1b\[[\d;]*m", "", text).expandtabs().rstrip()).plain, no_wrap=True
        )
    cells = grid.cells(state)
    last = None if before is None else _last_move(grid.cells(before), cells)
    columns = range(len(cells[0]))
    cell_width = max(len(grid.column_names(column)) for column in columns)
    header = "".join(f" {grid.column_names(column):>{cell_width}}" for column in columns)
    board = Text(no_wrap=True).append(f"  {header}\n", "dim")
    for row, marks in enumerate(cells):
        board.append(" " * (grid.slant * row) + f"{grid.row_names(row, len(cells)):>2}", "dim")
        for column, mark in enumerate([*marks, ""]):
            board.append(
                "[" if last == (row, column) else "]" if last == (row, column - 1) else " "
            )
            style = _COLOURS[grid.marks.index(mark)] if mark not in "." else "dim"
            board.append(mark and f"{mark:>{cell_width}}", style)
        board.append("\n")
    board.append(grid.goal, "dim").rstrip()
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
