"""Checkers. The key adds the no-capture clock, and the piece that may jump again."""

from collections.abc import Hashable

import pyspiel

from spiel_bai.games.checkers.display import board
from spiel_bai.games.checkers.notation import NOTATION, is_jump
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import NO_MOVE, NO_PIECE, Finish, by_losers_pieces
from spiel_bai.games.spec.game_spec import GameSpec


def _key(state: pyspiel.State) -> Hashable:
    for quiet_moves, action in enumerate(reversed(state.history())):
        if is_jump(action):
            return keys.position(state), quiet_moves, None if quiet_moves else action
    return keys.position(state), state.move_number(), None


SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=_key,
    notation=NOTATION,
    board=board,
    finish=Finish(
        by_losers_pieces(board, NO_PIECE, NO_MOVE), "Forty moves have passed without a capture."
    ),
)
