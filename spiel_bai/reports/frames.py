"""A position as JSON, for the scripts in static/ to render."""

from collections.abc import Mapping, Sequence
from typing import Any

import pyspiel

from spiel_bai.games.spec.board import Board, Cell, Touch
from spiel_bai.records.notation import names_of
from spiel_bai.records.turns import Turn
from spiel_bai.reports.boards import board_of, board_view, last_move, side_names, winning_line

Json = dict[str, Any]
_RENDERED = (
    "sides",
    "fresh",
    "lines",
    "bands",
    "captions",
    "dice",
    "used_dice",
    "status",
    "bottom",
    "style",
)


def frame_after(
    state: pyspiel.State, last: Turn | None, *, handicap: int = 0, with_moves: bool = True
) -> Json:
    """`last` is the last turn that was a player's."""
    marked = last_move(*last) if last else []
    frame = frame_of(state, marked, handicap=handicap, with_moves=with_moves)
    origin = _origin(last, marked[-1]) if last and marked else None
    return frame | {"origin": origin, "slides": _slides(last, origin, marked) if last else []}


def frame_of(
    state: pyspiel.State, marked: Sequence[str] = (), *, handicap: int = 0, with_moves: bool = True
) -> Json:
    """`marked` are the cells of the last move. A game without a board has `text` in its place."""
    described = board_of(state, handicap)
    names = names_of(state) if with_moves and state.is_player_node() else {}
    mover = state.current_player() if state.is_player_node() else None
    if described is None:
        moves = [{"action": a, "name": name, **_as_json(Touch())} for a, name in names.items()]
        text, sides = board_view(state, ascii_only=False).plain, side_names(state)
        return _frame(None, sides, mover, moves) | {"text": text}
    board = described.pictured()
    touches = {action: board.moves.get(action, Touch()) for action in names}
    moves = [
        {"action": action, "name": names[action], **_touch(board, touch)}
        for action, touch in sorted(touches.items(), key=lambda each: each[1].rank)
    ]
    parts = {name: _as_json(getattr(board, name)) for name in _RENDERED}
    parts["cells"] = _cells(board, board.cells)
    return _frame(parts, [side.name for side in board.sides], mover, moves) | {
        "marked": _names(board, marked),
        "winning": winning_line(state, described, marked),
    }


def _frame(board: Json | None, sides: list[str], mover: int | None, moves: list[Json]) -> Json:
    unmarked: Json = {"text": None, "marked": [], "origin": None, "slides": [], "winning": []}
    return {"board": board, "sides": sides, "mover": mover, "moves": moves} | unmarked


def _origin(turn: Turn, arrival: str) -> str | None:
    """The cell that was left by the piece which this turn brought to another."""
    boards = (board_of(state) for state in (turn.state, turn.after()))
    before, after = ({c.name: c.piece for c in board.cells} if board else {} for board in boards)
    piece, displaced = after.get(arrival), before.get(arrival)
    if piece is None or piece.number > 1 or (displaced and displaced.owner == piece.owner):
        return None
    if (board := board_of(turn.state)) is None or board.style.gesture != "path":
        return None
    left = {
        name: old
        for name, old in before.items()
        if old and old.owner == piece.owner and name in after and after[name] is None
    }
    likely = [name for name, old in left.items() if len(left) == 1 or old.mark == piece.mark]
    return likely[0] if len(likely) == 1 else None


def _slides(turn: Turn, origin: str | None, marked: Sequence[str]) -> list[list[str]]:
    """For each piece that the turn moved: the cells that it left and reached, and its mark."""
    if (board := board_of(turn.state)) is None:
        return []
    routes = [(origin, marked[-1])] if origin else board.moves[turn.actions[0]].slides
    marks = {cell.name: cell.piece.mark for cell in board.cells if cell.piece}
    return [[start, end, marks[start]] for start, end in routes]


def _names(board: Board, names: Sequence[str]) -> list[str]:
    return [board.renamed.get(name, name) for name in names]


def _cells(board: Board, cells: Sequence[Cell]) -> list[Json]:
    return [_as_json(cell) | {"name": board.renamed.get(cell.name, cell.name)} for cell in cells]


def _touch(board: Board, touch: Touch) -> Json:
    halfway = touch.halfway
    return {
        "cells": _names(board, touch.cells),
        "kind": touch.kind,
        "direction": touch.direction,
        "lands": None if touch.lands is None else _names(board, touch.lands),
        "halfway": halfway and halfway._asdict() | {"cells": _cells(board, halfway.cells)},
        "onward": [_names(board, route) for route in touch.onward],
    }


def _as_json(part: Any) -> Any:
    if hasattr(part, "_asdict"):
        part = part._asdict()
    if isinstance(part, Mapping):
        return {name: _as_json(value) for name, value in part.items()}
    return [_as_json(each) for each in part] if isinstance(part, list | tuple) else part
