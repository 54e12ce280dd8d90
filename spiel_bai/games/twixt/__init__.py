"""TwixT."""

from spiel_bai.games.shared.winning_lines import last_chain
from spiel_bai.games.spec.finish import Finish
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.twixt import display

SPEC = GameSpec(
    notation=display.NOTATION,
    board=display.board,
    finish=Finish(
        "{winner} has joined its two edges.", "The side to move has no hole left.", last_chain
    ),
)
