"""Shogi. It has no key, since a repetition can depend on the whole history."""

from spiel_bai.games.shogi.display import NOTATION, board
from spiel_bai.games.shogi.finish import FINISH
from spiel_bai.games.shogi.sfen import SETUP
from spiel_bai.games.shogi.uci import UCI
from spiel_bai.games.spec.game_spec import GameSpec, in_pairs

# King, lance, knight, silver, gold, pawn, bishop and rook, and then the promoted pieces.
_BOARD = in_pairs(0, 1.5, 1.5, 2.5, 3, 0.5, 4, 5, 3, 3, 3, 3, 5.5, 6.5)
_HELD = (0.5, 1.5, 1.5, 2.5, 3.0, 4.0, 5.0)

SPEC = GameSpec(
    piece_values=(*_BOARD, 0, 0, 0, *(-value for value in _HELD), *_HELD),
    notation=NOTATION,
    board=board,
    finish=FINISH,
    setup=SETUP,
    uci=UCI,
)
