"""What a game must say of itself to be read from and written to the Smart Game Format."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import pyspiel

BLACK, WHITE = 0, 1
"""The colours' numbers, which are also OpenSpiel's for the players."""
COLOURS = "BW"
SET_UP = "set-up"
"""The name of each step that only sets up the board."""
Properties = dict[str, list[str]]
Stones = tuple[list[int], list[int]]
"""Cells, by colour."""


class Size(NamedTuple):
    columns: int
    rows: int

    def __str__(self) -> str:
        return f"{self.columns}x{self.rows}"


class Move(NamedTuple):
    colour: int
    value: str

    def __str__(self) -> str:
        return f"{COLOURS[self.colour]}[{self.value}]"


class MainLine(NamedTuple):
    """A record without its variations."""

    size: Size
    info: dict[str, str]
    """The first value of each property, such as KM."""
    stones: Stones
    """The cells that are set up before the first move."""
    moves: list[Move]
    to_play: int | None
    """The colour that PL names after the last move."""
    edit: str = ""
    """The property that changes the board after `moves`, if one does. Later moves are not here."""


class Step(NamedTuple):
    action: int
    name: str
    """What a message calls this step."""
    is_put_in: bool = False
    """Whether it is a pass that nobody made, which only hands the turn over."""
    move: int | None = None
    """Which of the record's moves it plays, from 0."""
    fault: str = ""
    """Why it has no action, if it has none."""


def faulty_step(name: str, fault: str) -> Step:
    return Step(pyspiel.INVALID_ACTION, name, fault=fault)


class SGFDialect(NamedTuple):
    """A cell is the action that puts a stone there. What a game cannot take raises InputError."""

    name: str
    """OpenSpiel's short name for the game."""
    number: int
    """The GM property."""
    usual_size: Size
    size_of: Callable[[pyspiel.Game], Size]
    cell: Callable[[str, Size], int | None]
    """From a point's value. None if the board has no such point."""
    game_string: Callable[[MainLine], str]
    steps: Callable[[pyspiel.Game, MainLine], Iterable[Step]]
    """The actions that set up the stones and play the moves."""
    value: Callable[[int, Size], str]
    """From an action to the value of its B or W property."""
    rules: Callable[[pyspiel.State], Properties] = lambda start: {}
    """For the root node."""
    margin: Callable[[pyspiel.State], str] = lambda state: ""
    """By how much a finished game was won."""
    afresh: Callable[[pyspiel.State], str | None] = lambda state: None
    """The state as a start position, for a record whose last step was put in."""
    handicap: Callable[[pyspiel.Game, MainLine], int] = lambda game, record: 0
    """The points for handicap stones that the game adds to the record's komi."""
    colours: Callable[[MainLine], str] = lambda record: COLOURS
    """The record's letters for players 0 and 1."""
