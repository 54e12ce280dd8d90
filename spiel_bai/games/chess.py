"""Chess. It has no key, since a repetition can depend on the whole history."""

import pyspiel

from spiel_bai.games.fen import PLAYER_NAMES, from_fen
from spiel_bai.games.home import Home


def _spellings(state: pyspiel.State, action: int) -> list[str]:
    if state.is_chance_node():
        return []
    long_form = pyspiel.chess.action_to_move(action, state.board()).to_lan()
    return [long_form, state.action_to_string(action).replace("O", "0")]


HOME = Home(spellings=_spellings, player_names=PLAYER_NAMES, from_fen=from_fen)
