"""Quoridor. It has a move limit, and the state's text shows the walls in hand."""

from spiel_bai.games.quoridor import display, faults, notation
from spiel_bai.games.shared import keys, refusals
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec, loss_shared

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=keys.position_and_ply,
    notation=notation.NOTATION,
    board=display.board,
    finish=Finish(faults.reason),
    remark=faults.remark,
    utility_range=loss_shared,
    dead_end=faults.dead_end,
    refusal=refusals.number_of_players,
)
