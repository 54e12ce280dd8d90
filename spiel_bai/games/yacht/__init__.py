"""Yacht. The state's text hides only which dice are being rerolled."""

from collections.abc import Hashable

import numpy as np
import pyspiel

from spiel_bai.games.shared import keys, refusals
from spiel_bai.games.spec.finish import by_score
from spiel_bai.games.spec.game_spec import GameSpec, Tensor
from spiel_bai.games.yacht.display import board
from spiel_bai.games.yacht.notation import NOTATION

_LEADS = np.linspace(-0.25, 0.25, 108)
"""The thresholds on the lead, as shares of the highest score."""


def _key(state: pyspiel.State) -> Hashable:
    rerolled = state.history()[-1:] if state.is_chance_node() else ()
    return keys.position(state), *rerolled


def _planes(state: pyspiel.State, tensor: Tensor) -> Tensor:
    """Replace the two scores that end the tensor by thresholds on the lead, which train faster."""
    width = len(tensor) - 2
    planes = np.zeros((2 + len(_LEADS) // width, width), np.float32)
    planes[0], planes[1:].flat[: len(_LEADS)] = tensor[:-2], tensor[-2] - tensor[-1] > _LEADS
    return planes


SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=_key,
    planes=_planes,
    notation=NOTATION,
    board=board,
    finish=by_score("Every box is filled."),
    refusal=refusals.number_of_players,
)
