"""A position as plain data, for whatever renders it.

Places are in units of one cell: x runs to the right, and y down. Rows of hexagons are one unit
apart too, and each is shifted by half a unit. All text is ASCII, but for a piece's `symbol`.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from spiel_bai.games.spec.style import SEAT_COLOURS, Direction, Icon, Style

Place = tuple[float, float]
Shape = Literal[
    "square", "point", "hexagon", "pit", "stack_up", "stack_down", "edge", "button", "panel", "area"
]
"""A point is where lines meet. A pit shows its piece's mark as a count. A stack grows from its
place, up to `STACK_HEIGHT` units. An edge is the place for a line or a wall. A button is for a
choice that is no part of the playing area, such as a rotation, a die or a box on a score card.
Only pictures have panels, which lie under other cells, and areas, which are invisible."""
STACK_HEIGHT = 5
SEAT_MARKS = "xoyz"
"""For pieces that have no marks of their own."""


class Piece(NamedTuple):
    mark: str
    """One to three characters, or more on a block."""
    owner: int | None = None
    symbol: str = ""
    """A nicer mark, where Unicode can be shown."""
    number: int = 1
    """How many, in a stack, a pit or a hand."""


class Cell(NamedTuple):
    name: str
    """Unique on the board."""
    place: Place
    shape: Shape = "square"
    piece: Piece | None = None
    blank: str = "."
    """What text shows while it has no piece."""
    owner: int | None = None
    """Whose pit, home or goal it is."""
    size: Place = (1, 1)
    """Its width and height in a picture."""
    icon: Icon = ""
    """What a picture shows on it."""


class Line(NamedTuple):
    """A part of the board, or with an owner a wall, link or border."""

    start: Place
    end: Place
    owner: int | None = None


class Caption(NamedTuple):
    """A coordinate, or a word on the board."""

    text: str
    place: Place
    align: Literal["centre", "left"] = "centre"


class Side(NamedTuple):
    name: str
    pieces: Sequence[Piece] = ()
    """One of each kind, to tell the player which are theirs."""
    goal: str = ""
    """A few words on where they play or must go."""
    hand: Sequence[Piece] = ()
    score: int | None = None


class Halfway(NamedTuple):
    """What a picture shows after the first of a move's two steps."""

    cells: Sequence[Cell]
    """Those that have changed."""
    goals: tuple[str, str]
    die: int
    """The one that the step has used."""


class Touch(NamedTuple):
    """Where a legal move is on the board."""

    cells: tuple[str, ...] = ()
    """In the order in which a player would point at them, or none, as for a pass. A piece in the
    mover's hand is `held(mark)`."""
    kind: str = "move"
    """A noun that takes a plural s. A long list of moves is summarised by kind."""
    lands: tuple[str, ...] | None = None
    """The cells that show it as the last move, where that is not just the last of `cells`."""
    rank: int = 0
    """Of moves that touch the same cells, the lowest is offered first."""
    halfway: Halfway | None = None
    onward: Sequence[Sequence[str]] = ()
    """The steps by which the piece that moved last can go on, in the turn's next action."""
    direction: Direction | Literal[""] = ""
    """The arrow key or the swipe that makes it, on a board that is never turned round."""
    slides: Sequence[tuple[str, str]] = ()
    """From where to where its pieces go, if it moves several at once."""

    def marked(self) -> tuple[str, ...]:
        return self.cells[-1:] if self.lands is None else self.lands


def held(mark: str) -> str:
    return f"hand {mark}"


@dataclass(frozen=True, kw_only=True)
class Board:
    sides: Sequence[Side]
    """One for each seat, in the order of OpenSpiel's numbers for the players."""
    help: str
    """One line on how to enter a move."""
    cells: Sequence[Cell] = ()
    moves: Mapping[int, Touch] = field(default_factory=dict)
    """By action, for each legal move of a player."""
    fresh: Sequence[str] = ()
    """The cells that chance has just filled. They are marked, like the last move's."""
    lines: Sequence[Line] = ()
    captions: Sequence[Caption] = ()
    dice: Sequence[int] = ()
    used_dice: int = 0
    """How many of the first dice have been played."""
    status: str = ""
    """What the cells do not show, such as a check, or the step of a turn that comes next."""
    bottom: int | None = None
    """Of two players, the one at the bottom, if the other should see the board turned round."""
    pitch: tuple[int, int] = (2, 1)
    """In a terminal, the characters across and the lines down that one unit takes."""
    bands: Sequence[Line] = ()
    """Lines that only a picture has, under its cells, such as borders."""
    style: Style = field(default_factory=Style)
    relayout: Callable[["Board"], "Board"] | None = field(default=None, compare=False)
    """Lays the board out for a picture, where text needs another layout. Cells keep their names."""
    renamed: Mapping[str, str] = field(default_factory=dict)
    """The names that a person is given for cells, where they depend on who is to move."""

    def pictured(self) -> "Board":
        """Sides that text calls by `SEAT_MARKS` go by their colours, unless shown as x and o."""
        board = self if self.relayout is None else self.relayout(self)
        seats, colours = len(board.sides), board.style.colours
        if seats != len(colours):
            colours = (colours if seats < len(colours) else SEAT_COLOURS)[:seats]
            board = replace(board, style=board.style._replace(colours=colours))
        is_marked = {side.name for side in board.sides} == set(SEAT_MARKS[:seats])
        if not is_marked or "x" in board.style.figures:
            return board
        names = {
            side.name: colour.capitalize()
            for side, colour in zip(board.sides, colours, strict=True)
        }
        sides = [side._replace(name=names[side.name]) for side in board.sides]
        status = re.sub(rf"\b[{SEAT_MARKS[:seats]}]\b", lambda mark: names[mark[0]], board.status)
        return replace(board, sides=sides, status=status)

    def with_goals(self, *goals: str) -> "Board":
        sides = [side._replace(goal=goal) for side, goal in zip(self.sides, goals, strict=True)]
        return replace(self, sides=sides)
