"""Pentago. The rules read only the board."""

from spiel_bai.games.pentago import display
from spiel_bai.games.shared import keys
from spiel_bai.games.shared.winning_lines import in_a_row
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    key=keys.position,
    notation=display.NOTATION,
    board=display.board,
    finish=in_a_row(5, "square")._replace(draw="The board is full, or both sides have a row."),
)
