"""Xiangqi. It has a move limit, but no repetition rule."""

from spiel_bai.games import keys
from spiel_bai.games.home import Home

HOME = Home(key=keys.position_and_ply)
