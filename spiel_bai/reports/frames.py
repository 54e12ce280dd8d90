"""A position as JSON, for the scripts in static/ to draw."""

import dataclasses
from collections.abc import Sequence
from typing import Any

import pyspiel

from spiel_bai.adapters.notation import names_of
from spiel_bai.games.board import Touch
from spiel_bai.reports.boards import board_of, board_view, player_name

Json = dict[str, Any]


def frame_of(state: pyspiel.State, marked: Sequence[str] = (), *, with_moves: bool = True) -> Json:
    """`marked` are the cells of the last move. A game without a board has `text` in its place."""
    board = board_of(state)
    touches = {} if board is None else board.moves
    names = names_of(state) if with_moves and state.is_player_node() else {}
    return {
        "board": None if board is None else _as_json(dataclasses.replace(board, moves={})),
        "text": board_view(state, ascii_only=False).plain if board is None else None,
        "sides": [player_name(state, player).plain for player in (0, 1)],
        "mover": state.current_player() if state.is_player_node() else None,
        "marked": list(marked),
        "moves": [
            {"action": action, "name": name, **_as_json(touches.get(action, Touch()))}
            for action, name in names.items()
        ],
    }


def _as_json(part: Any) -> Any:
    if dataclasses.is_dataclass(part):
        return {name: _as_json(value) for name, value in vars(part).items()}
    if hasattr(part, "_asdict"):
        return {name: _as_json(value) for name, value in part._asdict().items()}
    return [_as_json(each) for each in part] if isinstance(part, list | tuple) else part
