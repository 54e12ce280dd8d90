"""Go, played by moving a cursor."""

from spiel_bai.games.cursor_go import display, notation
from spiel_bai.games.spec.finish import by_score
from spiel_bai.games.spec.game_spec import GameSpec

SPEC = GameSpec(
    notation=notation.NOTATION,
    board=display.board,
    finish=by_score("Two passes, the move limit or a repeated position ended it."),
)
