"""Catch. The ball falls a row with each move, so no position comes twice."""

import pyspiel

from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import by_score
from spiel_bai.games.spec.game_spec import GameSpec


def _reason(state: pyspiel.State) -> str:
    return "The ball is caught." if state.returns()[0] > 0 else "The ball is missed."


SPEC = GameSpec(key=keys.position, suits_amaf=False, finish=by_score(_reason))
