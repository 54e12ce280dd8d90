"""Hex. The swap is legal at ply 1 only, so the key has the ply."""

import pyspiel

from spiel_bai.games.hex.display import NOTATION, board
from spiel_bai.games.hex.gtp import GTP
from spiel_bai.games.shared import keys
from spiel_bai.games.shared.winning_lines import last_chain
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec


def _refusal(game: pyspiel.Game) -> str | None:
    parameters = game.get_parameters()
    if parameters["swap"] and parameters["num_cols"] != parameters["num_rows"]:
        return "OpenSpiel's swap move is faulty on an oblong hex board. Use a square one."
    return None


SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    rollout_share=1,
    key=keys.position_and_ply,
    suits_amaf=True,
    notation=NOTATION,
    board=board,
    finish=Finish("{winner} has joined its two edges.", line=last_chain),
    refusal=_refusal,
    gtp=GTP,
)
