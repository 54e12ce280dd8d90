"""Clobber. Every move captures, so no position comes twice."""

from spiel_bai.games.clobber.display import NOTATION, board
from spiel_bai.games.clobber.setup import SETUP
from spiel_bai.games.clobber.uci import UCI
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import NO_MOVE, Finish
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    rollout_share=1,
    key=keys.position,
    notation=NOTATION,
    board=board,
    finish=Finish(NO_MOVE),
    setup=SETUP,
    uci=UCI,
)
