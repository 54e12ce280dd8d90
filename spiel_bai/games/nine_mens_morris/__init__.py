"""Nine men's morris. The state's text shows the turn count, the men in hand and a due capture."""

from spiel_bai.games.nine_mens_morris.display import NOTATION, board
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=keys.position,
    notation=NOTATION,
    board=board,
    finish=Finish("{loser} has only two men, or no move left."),
)
