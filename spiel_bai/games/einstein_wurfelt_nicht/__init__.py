"""EinStein wuerfelt nicht. The key adds the die, and a round is four plies."""

from collections.abc import Hashable

import pyspiel

from spiel_bai.games.einstein_wurfelt_nicht.display import NOTATION, board
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import NO_PIECE, Finish, by_losers_pieces
from spiel_bai.games.spec.game_spec import GameSpec


def _key(state: pyspiel.State) -> Hashable:
    die = state.history()[-1] if state.is_player_node() else None
    return keys.position(state), state.move_number() % 4, die


SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=_key,
    notation=NOTATION,
    board=board,
    finish=Finish(by_losers_pieces(board, NO_PIECE, "{winner} has reached the far corner.")),
)
