"""Crazyhouse."""

from spiel_bai.games.fen import PLAYER_NAMES, from_fen
from spiel_bai.games.home import Home

HOME = Home(player_names=PLAYER_NAMES, from_fen=from_fen)
