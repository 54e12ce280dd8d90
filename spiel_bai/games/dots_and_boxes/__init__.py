"""Dots and boxes. The state's text shows who owns each box."""

from spiel_bai.games.dots_and_boxes.display import NOTATION, board
from spiel_bai.games.dots_and_boxes.setup import SETUP
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import by_score
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    rollout_share=0,
    key=keys.position,
    notation=NOTATION,
    board=board,
    finish=by_score("Every box is closed."),
    setup=SETUP,
)
