"""What the nodes of an SGF's main line say: the game, the board, the set-up and the moves."""

import re
from collections.abc import Mapping, Sequence

import pyspiel

from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.native import is_native
from spiel_bai.games.go.sgf import SGF as GO
from spiel_bai.games.hex.sgf import SGF as HEX
from spiel_bai.games.spec.sgf import (
    BLACK,
    COLOURS,
    WHITE,
    MainLine,
    Move,
    Properties,
    SGFDialect,
    Size,
    Stones,
)

DIALECTS = {dialect.name: dialect for dialect in (GO, HEX)}
_OTHER_GAMES = {
    "2": "othello",
    "3": "chess",
    "4": "gomoku",
    "5": "nine men's morris",
    "6": "backgammon",
    "7": "xiangqi",
    "8": "shogi",
    "9": "lines of action",
    "18": "amazons",
    "21": "twixt",
}
_SET_UP_COLOURS = {"AE": None, "AB": BLACK, "AW": WHITE}
_PLAYERS = {"B": BLACK, "W": WHITE, "1": BLACK, "2": WHITE}
MOST_LINES = 52
_MOST_CHANGES = 10_000


def dialect_of(game: pyspiel.Game) -> SGFDialect | None:
    dialect = DIALECTS.get(game.get_type().short_name) if is_native(game) else None
    return dialect if dialect and max(dialect.size_of(game)) <= MOST_LINES else None


def _dialect(info: dict[str, str]) -> SGFDialect:
    number = info.get("GM") or _unnumbered_game(info)
    for dialect in DIALECTS.values():
        if number == str(dialect.number):
            return dialect
    name = _OTHER_GAMES.get(number, f"the game {quoted(number)}")
    raise InputError(f"This is a record of {name}. Give an SGF of go or hex.")


def _unnumbered_game(info: dict[str, str]) -> str:
    """Without GM a record is of go, unless Little Golem's event says otherwise: hex.ch.23.1.1."""
    if "littlegolem" not in info.get("SO", "").lower():
        return str(GO.number)
    event = re.match(r"([a-z]+)\d*\.", info.get("EV", "").lower())
    name = event[1] if event else GO.name if "KM" in info else HEX.name
    return str(DIALECTS[name].number) if name in DIALECTS else name


def _size(text: str) -> Size:
    size = re.fullmatch(r"([0-9]{1,2})(?:\s*:\s*([0-9]{1,2}))?", text)
    if size is None or not all(1 <= int(each) <= MOST_LINES for each in size.groups("1")):
        raise InputError(f"SZ is {quoted(text)}. Give 1 to {MOST_LINES} lines, or columns:rows.")
    return Size(int(size[1]), int(size[2] or size[1]))


def _cells(value: str, size: Size, dialect: SGFDialect) -> list[int]:
    """The cell of a point, or the cells of a rectangle that is given by two corners."""
    corners = [dialect.cell(point.strip(), size) for point in value.split(":", 1)]
    points = [divmod(cell, size.columns) for cell in corners if cell is not None]
    if len(points) < len(corners):
        raise InputError(f"The set-up's {quoted(value)} is not on a {size} board. Check it and SZ.")
    rows, columns = (range(min(ends), max(ends) + 1) for ends in zip(*points, strict=True))
    return [row * size.columns + column for row in rows for column in columns]


def moves_of(node: Properties) -> list[Move]:
    if "" in node:  # sgfmill drops the small letters of a name.
        raise InputError("A property's name has no capital letter. Write B[...] and W[...].")
    return [
        Move(COLOURS.index(name), value)
        for name, values in node.items()
        if name in ("B", "W")
        for value in values
    ]


def edit_in(node: Mapping[str, Sequence[object]]) -> str:
    """The node's first property that puts stones on the board or takes them off, if any."""
    return next((name for name in _SET_UP_COLOURS if any(node.get(name, ()))), "")


def _player(value: str) -> int:
    if value[:1].upper() not in _PLAYERS:
        raise InputError(f"PL is {quoted(value)}. Give B or W.")
    return _PLAYERS[value[0].upper()]


def _stones(nodes: list[Properties], size: Size, dialect: SGFDialect) -> Stones:
    changes = [
        (colour, value)
        for node in nodes
        for name, colour in _SET_UP_COLOURS.items()
        for value in filter(None, node.get(name, ()))
    ]
    if len(changes) > _MOST_CHANGES:
        raise InputError(f"The set-up has over {_MOST_CHANGES:,} points. Give each point once.")
    board = {cell: colour for colour, value in changes for cell in _cells(value, size, dialect)}
    black, white = (sorted(c for c in board if board[c] == colour) for colour in (BLACK, WHITE))
    return black, white


def main_line(nodes: list[Properties]) -> tuple[SGFDialect, MainLine]:
    info = {name: values[0] for node in reversed(nodes) for name, values in node.items()}
    info["AP"] = " ".join(nodes[0].get("AP", ()))  # Fox names another program before itself.
    dialect = _dialect(info)
    size = _size(info["SZ"]) if info.get("SZ") else dialect.usual_size
    moves: list[Move] = []
    to_play, edit = None, ""
    for index, node in enumerate(nodes):
        if moves and (edit := edit_in(node)):
            nodes, to_play = nodes[:index], None
            break
        if "PL" in node:
            to_play = _player(node["PL"][0])
        if played := moves_of(node):
            moves += played
            to_play = None
    return dialect, MainLine(size, info, _stones(nodes, size, dialect), moves, to_play, edit)
