"""Banqi's board and notation. A flip is a square, and chance then says which piece it was."""

import collections
import dataclasses
import re

import pyspiel

from spiel_bai.games.shared import chinese_pieces
from spiel_bai.games.shared.chinese_pieces import COLOURS, KINDS
from spiel_bai.games.shared.grid import Grid, pieces_in, sides_of, touches
from spiel_bai.games.spec.board import Board, Cell, Piece, Side, Touch
from spiel_bai.games.spec.notation import Notation
from spiel_bai.games.spec.style import Figure, Style

_ROWS, _COLUMNS = 4, 8
_SQUARES = _ROWS * _COLUMNS
_GRID = Grid.from_the_bottom(_ROWS, _COLUMNS)
_FACE_DOWN = {"?": Piece("?")}
_PLAYERS = ("First", "Second")
"""The players are not called by their colours, which the first flip decides."""
_OUTCOMES = [f"{colour.lower()}-{kind.name}" for colour in COLOURS for kind in KINDS]
"""Chance's outcomes by action, as words, since case is forgiven and K could be taken for k."""
_MARKS = [piece.mark for piece in chinese_pieces.pieces(red_player=0).values()]
_FLIP_AND_OUTCOME = re.compile(rf"\b([a-hA-H][1-4])[=(]([{''.join(_MARKS)}])\b\)?")


def _squares(action: int) -> tuple[str, ...]:
    """The square that is flipped, or the two that a piece moves between."""
    source, target = divmod(action - _SQUARES, _SQUARES)
    return tuple(_GRID.name(*divmod(s, _COLUMNS)) for s in (source, target) if s >= 0)


def _kind(state: pyspiel.State, action: int) -> str:
    if action < _SQUARES:
        return "flip"
    return "capture" if "x" in state.action_to_string(action) else "move"


def _turned_up(state: pyspiel.State) -> list[int]:
    return [ply.action for ply in state.full_history() if ply.player == pyspiel.PlayerId.CHANCE]


def _sides(pieces: dict[str, Piece], red_player: int | None) -> list[Side]:
    if red_player is None:
        goals = ("has the colour of the first piece that is turned up", "has the other colour")
        return sides_of({}, _PLAYERS, goals)
    colours = COLOURS if red_player == 0 else COLOURS[::-1]
    return sides_of(pieces, _PLAYERS, [f"the {c.lower()} pieces, highest first" for c in colours])


def _look(red_player: int | None) -> Style:
    style = Style(figures=chinese_pieces.FIGURES | {"?": Figure("token", "face-down piece")})
    if red_player is None:
        return style._replace(colours=("grey", "grey"))
    return style._replace(colours=("red", "black") if red_player == 0 else ("black", "red"))


def _status(state: pyspiel.State, cells: list[Cell]) -> str:
    if state.is_chance_node():
        return f"The piece on {_squares(state.history()[-1])[0]} is being turned up."
    out = collections.Counter(_MARKS[outcome] for outcome in sorted(_turned_up(state)))
    out -= collections.Counter(cell.piece.mark for cell in cells if cell.piece is not None)
    return f"Captured: {' '.join(out.elements())}" if out else ""


def _with_ranks(plain: Board) -> Board:
    ranks = " > ".join(kind.name for kind in KINDS)
    return dataclasses.replace(plain, status=f"Ranks: {ranks}. {plain.status}").with_goals("", "")


def board(state: pyspiel.State) -> Board:
    turned_up = _turned_up(state)
    red_player = turned_up[0] // len(KINDS) if turned_up else None
    pieces = chinese_pieces.pieces(red_player or 0)
    cells = _GRID.cells(pieces_in(str(state).splitlines()[:_ROWS], pieces | _FACE_DOWN))
    return Board(
        sides=_sides(pieces, red_player),
        help="Type the square of a ? to turn it up, as in b2, or a move, as in b2-b3.",
        cells=cells,
        moves=touches(state, lambda action: Touch(_squares(action), _kind(state, action))),
        captions=_GRID.captions(),
        status=_status(state, cells),
        pitch=(3, 1),
        relayout=None if red_player is None else _with_ranks,
        style=_look(red_player),
    )


def _name(state: pyspiel.State, action: int) -> str:
    if state.is_chance_node():
        return _OUTCOMES[action]
    return ("x" if _kind(state, action) == "capture" else "-").join(_squares(action))


def _spellings(state: pyspiel.State, action: int) -> list[str]:
    """A capture need not have its x."""
    if state.is_chance_node():
        return []
    squares = "-".join(_squares(action))
    return [f"flip {squares}" if action < _SQUARES else squares]


def _with_outcomes_apart(state: pyspiel.State, text: str) -> str:
    """A record may join a flip to its piece, as in b2=K or b2(K)."""
    return _FLIP_AND_OUTCOME.sub(lambda flip: f"{flip[1]} {_OUTCOMES[_MARKS.index(flip[2])]}", text)


NOTATION = Notation(name=_name, spellings=_spellings, transcript=_with_outcomes_apart)
