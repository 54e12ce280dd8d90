"""A position that can be stored and sent: where the game started, and what was played since."""

import re
from typing import NamedTuple

import pyspiel

from spiel_bai.adapters.native import gist, silenced
from spiel_bai.adapters.notation import apply_moves
from spiel_bai.errors import InputError, quoted

FEN_GAMES = ("antichess", "chess", "crazyhouse")
_FEN = re.compile(r"\s*((?:[\w~]+/){7}[\w~\[\]/]+ [wb] \S+ \S+)((?: \d+ \d+(?![.\d]))?)(.*)")


class Position(NamedTuple):
    actions: tuple[int, ...] = ()
    fen: str | None = None

    def state(self, game: pyspiel.Game) -> pyspiel.State:
        """The state, with each action checked: only some games reject an illegal one."""
        state = game.new_initial_state() if self.fen is None else _from_fen(game, self.fen)
        for number, action in enumerate(self.actions, 1):
            if type(action) is not int or action not in state.legal_actions():
                raise InputError(f"Action {number}, {quoted(action)}, is not legal in {game}.")
            state.apply_action(action)
        return state


def parse_position(game: pyspiel.Game, text: str) -> Position:
    """From a list of moves, or from a FEN that moves may follow."""
    fen = None
    if match := _FEN.fullmatch(" ".join(text.split())):
        fen, text = match[1] + (match[2] or " 0 1"), match[3].strip().removeprefix("moves")
    return Position(tuple(apply_moves(Position(fen=fen).state(game), text)), fen)


def is_fen(text: str) -> bool:
    return _FEN.fullmatch(" ".join(text.split())) is not None


def _from_fen(game: pyspiel.Game, fen: str) -> pyspiel.State:
    name = game.get_type().short_name
    if name not in FEN_GAMES:
        raise InputError(f"{name} has no FEN. Give a list of moves.")
    # OpenSpiel crashes on a board without kings, and reads what follows a line end as moves.
    board = str(fen).partition(" ")[0]
    has_kings = name == "antichess" or board.count("K") == board.count("k") == 1
    if not (has_kings and _FEN.fullmatch(str(fen))):
        raise InputError(f"{quoted(fen)} is not a FEN with one king a side. Check it.")
    try:
        with silenced():
            state = game.new_initial_state(fen)
            for action in state.legal_actions():  # It fails here if the king can be taken.
                state.child(action).legal_actions()
            return state
    except (pyspiel.SpielError, ValueError, IndexError) as error:
        raise InputError(f"{quoted(fen)} is not a legal position: {gist(error)}") from None
