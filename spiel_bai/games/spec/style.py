"""What a picture of a board needs beyond its text: materials, colours and the shapes of pieces."""

from collections.abc import Mapping
from typing import Literal, NamedTuple, get_args

Surface = Literal["wood", "felt", "plastic", "paper"]
Pattern = Literal["plain", "chequered", "ruled", "tiles", "holes", "dots"]
"""How cells are shown. A ruled board has its own lines, or else a line along each row and column.
Tiles have gaps between them. With dots, only the points are shown."""
Colour = Literal[
    "red", "yellow", "blue", "white", "black", "purple", "orange", "cyan", "pink", "green", "grey"
]
SEAT_COLOURS: tuple[Colour, ...] = get_args(Colour)[:-1]
"""For a board with more seats than its style has colours. Grey is for what nobody owns."""
Chessman = Literal["king", "queen", "rook", "bishop", "knight", "pawn"]
Form = (
    Literal["stone", "crowned", "token", "wedge", "tile", "cube", "peg", "cross", "nought"]
    | Literal["stud", "seeds", "die", "match", "wall", "flame", "number", "block"]
    | Chessman
)
"""A token is a disc with writing, and a stud is a small disc. A wedge points away from its owner,
and a tile has six sides. A block fills its square, in its figure's own paint."""
Direction = Literal["up", "down", "left", "right"]
Icon = Direction | Literal["", "star", "flag", "cursor", "cw", "ccw"]
"""The last two are arrows that go clockwise and anticlockwise."""
Gesture = Literal["path", "steps", "set"]
"""How a move's cells are picked: in order; in pairs, each of which moves one piece; or in any
order but for the last, which confirms the others."""


class Figure(NamedTuple):
    """How the pieces with one mark are shown."""

    form: Form = "stone"
    name: str = ""
    """Without its owner, as in knight."""
    label: str = ""
    """What is written on it."""
    symbol: str = ""
    """Takes the label's place, if the reader has a font for it."""
    paint: tuple[str, str] | None = None
    """A block's fill and ink, as #rrggbb."""


class Style(NamedTuple):
    surface: Surface = "wood"
    pattern: Pattern = "plain"
    colours: tuple[Colour, ...] = ("black", "white")
    """By seat. Two are a dark one and a light one, unless their pieces differ in shape. With more
    than two, each piece also bears the number of its seat."""
    form: Form = "stone"
    """Of a piece that is not in `figures`."""
    figures: Mapping[str, Figure] = {}
    """By mark."""
    gesture: Gesture = "path"
    has_synonyms: bool = False
    """Moves that touch the same cells do the same thing, so nobody is asked to choose."""
    hand_size: int = 0
    """The most kinds of piece in a hand. Room is kept for them."""
    band_width: float = 0.05
    dice_place: tuple[float, float] | None = None
    window: tuple[float, float] | None = None
    """For a board that grows: the least width and height to show, and the proportion to keep."""


LIGHT_FIRST: tuple[Colour, Colour] = ("white", "black")
CHEQUERED = Style(pattern="chequered")
RULED = Style(pattern="ruled")
NOUGHTS_AND_CROSSES = Style(
    "paper", "tiles", ("blue", "red"), figures={"x": Figure("cross"), "o": Figure("nought")}
)
