"""Nine men's morris. The state's text shows the turn count, the men in hand and a due capture."""

from spiel_bai.games.nine_mens_morris.display import NOTATION, board
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import NO_MOVE, Finish, by_losers_pieces
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=keys.position,
    notation=NOTATION,
    board=board,
    finish=Finish(by_losers_pieces(board, "{loser} has only two men.", NO_MOVE, few=2)),
)
