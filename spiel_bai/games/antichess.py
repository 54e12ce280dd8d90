"""Antichess, in which a side may have any number of kings."""

import functools

from spiel_bai.games.fen import PLAYER_NAMES, from_fen
from spiel_bai.games.home import Home

HOME = Home(player_names=PLAYER_NAMES, from_fen=functools.partial(from_fen, needs_kings=False))
