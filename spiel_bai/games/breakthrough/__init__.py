"""Breakthrough. Pieces only advance, and there is no move limit."""

from spiel_bai.games.breakthrough.display import NOTATION, board
from spiel_bai.games.breakthrough.uci import UCI
from spiel_bai.games.shared import keys
from spiel_bai.games.spec.finish import NO_PIECE, Finish, by_losers_pieces
from spiel_bai.games.spec.game_spec import GameSpec
from spiel_bai.games.spec.setups import Setup

# OpenSpiel's only start position for this game is a serialized state, which is a list of actions.
_SETUP = Setup(
    form="a list of moves, since OpenSpiel cannot set up this game's board",
    split=lambda game, text: (None, text) if "".join(text.split()).isdecimal() else None,
    state=lambda game, text: game.new_initial_state(),
)

SPEC = GameSpec(
    kernel=f"{__name__}.kernel",
    rollout_share=0,
    key=keys.position,
    notation=NOTATION,
    board=board,
    finish=Finish(by_losers_pieces(board, NO_PIECE, "{winner} has reached the far row.")),
    setup=_SETUP,
    uci=UCI,
)
