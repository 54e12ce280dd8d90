"""Backgammon."""

import itertools
from collections.abc import Hashable

import pyspiel

from spiel_bai.games.backgammon.display import board
from spiel_bai.games.backgammon.notation import NOTATION
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec


def _key(state: pyspiel.State) -> Hashable:
    """The text hides the count of turns, at which a game is cut short."""
    movers = (step.player for step in state.full_history())
    return keys.position(state), sum(mover >= 0 for mover, _ in itertools.groupby(movers))


SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=_key,
    suits_amaf=False,
    rollout_share=0.0,
    is_rolled_out=True,
    remark=lambda game: (
        "OpenSpiel has no doubling cube, so these figures are for play without one."
    ),
    notation=NOTATION,
    board=board,
    finish=Finish("{winner} has borne off every checker."),
)
