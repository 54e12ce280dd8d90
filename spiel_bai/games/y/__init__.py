"""Y. Turns alternate, and stones stay."""

from spiel_bai.games.shared import keys
from spiel_bai.games.shared.winning_lines import last_chain
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.y import display

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    rollout_share=1,
    key=keys.stones,
    suits_amaf=True,
    notation=display.NOTATION,
    board=display.board,
    finish=Finish("{winner} has joined all three sides.", line=last_chain),
)
