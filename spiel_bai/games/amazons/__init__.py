"""Amazons. Within a turn, the last square chosen fixes the moves."""

from collections.abc import Hashable

import pyspiel

from spiel_bai.games.amazons.display import NOTATION, board
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import NO_MOVE, Finish
from spiel_bai.games.spec.game_spec import GameSpec


def _key(state: pyspiel.State) -> Hashable:
    in_hand = state.history()[-1] if state.move_number() % 3 else None
    return keys.position(state), in_hand


SPEC = GameSpec(
    kernel=f"{__name__}.kernel", key=_key, notation=NOTATION, board=board, finish=Finish(NO_MOVE)
)
