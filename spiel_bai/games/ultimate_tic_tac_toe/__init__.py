"""Ultimate tic-tac-toe. The state's text shows the forced board."""

from spiel_bai.games.shared import keys
from spiel_bai.games.shared.winning_lines import in_a_row
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.ultimate_tic_tac_toe import display

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    suits_amaf=False,
    key=keys.position,
    notation=display.NOTATION,
    board=display.board,
    finish=in_a_row(3, "panel")._replace(draw="Every small board is decided."),
)
