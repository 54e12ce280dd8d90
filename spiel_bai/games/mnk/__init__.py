"""The m,n,k-game. The rules read only the board."""

from spiel_bai.games.mnk.display import NOTATION, board
from spiel_bai.games.shared import keys
from spiel_bai.games.shared.winning_lines import in_a_row
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=keys.position,
    notation=NOTATION,
    board=board,
    finish=in_a_row("k", "square"),
)
