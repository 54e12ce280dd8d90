"""Lines of Action. OpenSpiel's labels, such as b1-b3 and c1xa3, are its usual notation."""

import math

import pyspiel

from spiel_bai.games.shared.grid import Grid, named_cells, pieces_in, sides_of, stones, touches
from spiel_bai.games.shared.winning_lines import joined
from spiel_bai.games.spec.board import Board, Touch
from spiel_bai.games.spec.finish import AT_THE_LIMIT, NO_MOVE, Finish
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.spec.notation import Notation
from spiel_bai.games.spec.style import CHEQUERED

_SIZE = 8
_GRID = Grid.from_the_bottom(_SIZE, _SIZE)
_PIECES = stones("xo")
_GOAL = "joins them into one group"


def _touch(name: str) -> Touch:
    return Touch(named_cells(name).cells, "capture" if "x" in name else "move")


def board(state: pyspiel.State) -> Board:
    return Board(
        sides=sides_of(_PIECES, ("Black", "White"), (_GOAL, _GOAL)),
        help="Type a move such as b1-b3. It goes as many squares as its line has pieces.",
        cells=_GRID.cells(pieces_in(str(state).splitlines()[:_SIZE], _PIECES)),
        moves=touches(state, lambda action: _touch(state.action_to_string(action))),
        captions=_GRID.captions(),
        style=CHEQUERED,
    )


def _spellings(state: pyspiel.State, action: int) -> list[str]:
    """A capture need not have its x."""
    return [state.action_to_string(action).replace("x", "-")]


def _win(state: pyspiel.State) -> str:
    winner = int(state.returns()[1] > 0)
    own = [cell for cell in board(state).cells if cell.piece and cell.piece.owner == winner]
    group = joined(own[:1], own, lambda one, other: math.dist(one.place, other.place) < 2)
    return "{winner}'s pieces are all joined." if len(group) == len(own) else NO_MOVE


def _draw(state: pyspiel.State) -> str:
    is_at_limit = state.move_number() >= state.get_game().max_game_length()
    return AT_THE_LIMIT if is_at_limit else "A position has come back."


SPEC = GameSpec(
    notation=Notation(spellings=_spellings),
    board=board,
    finish=Finish(_win, _draw),
)
