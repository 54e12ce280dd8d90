"""Start positions for the games of the chess family."""

import re

import pyspiel

from spiel_bai.errors import InputError, quoted
from spiel_bai.native import gist, silenced

FEN = re.compile(r"\s*((?:[\w~]+/){7}[\w~\[\]/]+ [wb] \S+ \S+)((?: \d+ \d+(?![.\d]))?)(.*)")
"""The position, any move counters, and what follows."""
PLAYER_NAMES = ("Black", "White")


def from_fen(game: pyspiel.Game, fen: str, *, needs_kings: bool = True) -> pyspiel.State:
    # OpenSpiel crashes on a board without kings, and reads what follows a line end as moves.
    board = str(fen).partition(" ")[0]
    has_kings = board.count("K") == board.count("k") == 1
    if (needs_kings and not has_kings) or not FEN.fullmatch(str(fen)):
        raise InputError(f"{quoted(fen)} is not a FEN with one king a side. Check it.")
    try:
        with silenced():
            state = game.new_initial_state(fen)
            for action in state.legal_actions():  # It fails here if the king can be taken.
                state.child(action).legal_actions()
            return state
    except (pyspiel.SpielError, ValueError, IndexError) as error:
        raise InputError(f"{quoted(fen)} is not a legal position: {gist(error)}") from None
