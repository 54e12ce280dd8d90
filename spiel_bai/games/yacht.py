"""Yacht. The state's text hides only which dice are being rerolled."""

from collections.abc import Hashable

import pyspiel

from spiel_bai.games import keys
from spiel_bai.games.home import Home


def _key(state: pyspiel.State) -> Hashable:
    rerolled = state.history()[-1:] if state.is_chance_node() else ()
    return keys.position(state), *rerolled


HOME = Home(key=_key)
