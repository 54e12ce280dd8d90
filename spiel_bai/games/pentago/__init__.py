"""Pentago. The rules read only the board."""

import pyspiel

from spiel_bai.games.pentago import display
from spiel_bai.games.shared import keys
from spiel_bai.games.shared.winning_lines import in_a_row
from spiel_bai.games.spec.finish import FULL_BOARD
from spiel_bai.games.spec.game_spec import GameSpec

_ROWS = in_a_row(5, "square")


def _draw(state: pyspiel.State) -> str:
    has_rows = _ROWS.line(state, display.board(state).pictured(), ())
    return "Both sides have 5 in a row." if has_rows else FULL_BOARD


SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=keys.position,
    notation=display.NOTATION,
    board=display.board,
    finish=_ROWS._replace(draw=_draw),
)
