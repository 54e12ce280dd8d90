"""Connect four. The rules read only the board."""

from spiel_bai.games.connect_four.display import NOTATION, board
from spiel_bai.games.shared import keys
from spiel_bai.games.shared.winning_lines import in_a_row
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.spec.setups import json_setup

_SETUP = json_setup(
    'JSON, with "board" as rows of "x", "o" or "." from the bottom, and "current_player"',
    is_terminal=False,
    winner="",
)

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=keys.position,
    notation=NOTATION,
    board=board,
    finish=in_a_row("x_in_row", "square"),
    setup=_SETUP,
)
