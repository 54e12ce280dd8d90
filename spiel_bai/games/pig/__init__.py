"""Pig. Its horizon counts decisions, not rolls of the die."""

from collections.abc import Hashable

import pyspiel

from spiel_bai.games.pig.display import NOTATION, board
from spiel_bai.games.shared import keys, refusals
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec, loss_shared

_ROLL = 0


def _key(state: pyspiel.State) -> Hashable:
    decisions = 0
    actions = iter(state.history())
    for action in actions:
        decisions += 1
        if action == _ROLL:
            next(actions, None)
    return keys.state_text(state), decisions


SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=_key,
    horizon=32,
    utility_range=loss_shared,
    refusal=refusals.number_of_players,
    notation=NOTATION,
    board=board,
    finish=Finish("{winner} has reached the winning score."),
)
